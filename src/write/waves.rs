//! The text of a listing, written on several threads and handed out in order.
//!
//! Each thread writes the start of a few parts of the listing, and the parts then go out in turn.
//! Whatever is left of a part follows on the calling thread, which keeps memory bounded.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::exporter::Exporter;
use crate::engine::{Job, Scope, Walk};
use crate::graph::Graph;
use crate::model::{Query, Result};
use crate::parallel;
use crate::sinks::Listing;

/// Anchors in a part, and parts that each thread takes before any go out.
const PART: usize = 1024;
const PARTS_FOR_A_THREAD: usize = 5;
/// The bytes of one part that may wait for their turn.
const MOST_TEXT: usize = 4_000_000;
/// A part is put aside after this many steps, so that the caller can cancel.
const MOST_STEPS: usize = 32;

pub struct Waves {
    scope: Arc<dyn Scope>,
    query: Query,
    parts: Vec<Range<usize>>,
    /// How many parts are begun together.
    wave: usize,
    begun: VecDeque<Part>,
    finished: usize,
}

struct Part {
    listing: Listing,
    text: String,
    is_over: bool,
}

impl Part {
    fn write_some(&mut self, exporter: &Exporter) -> Result<()> {
        for _ in 0..MOST_STEPS {
            if self.is_over || self.text.len() >= MOST_TEXT {
                break;
            }
            if self.listing.step()? {
                self.is_over = self.listing.deliver(|batch| {
                    exporter.batch(batch, &mut self.text).map(|()| batch.is_empty())
                })?;
            }
        }
        Ok(())
    }
}

impl Waves {
    pub fn new(graph: &Graph, query: Query, exporter: &Exporter) -> Result<Self> {
        let scope = graph.backend().listing_scope(&query)?;
        let threads = parallel::threads(scope.anchors().len());
        let is_shared = threads > 1 && !exporter.numbers_results();
        Ok(Self {
            query,
            parts: Walk::parts(&*scope, PART),
            scope,
            wave: if is_shared { PARTS_FOR_A_THREAD * threads } else { 1 },
            begun: VecDeque::new(),
            finished: 0,
        })
    }

    /// Some more text, which may be empty; or nothing at the end.
    pub fn next(&mut self, exporter: &Exporter) -> Result<Option<String>> {
        if self.begun.is_empty() {
            let parts = self.parts[self.finished..].iter().take(self.wave).cloned().collect();
            let begun = parallel::map(parts, |anchors| {
                let listing = Listing::over(self.scope.clone(), &self.query).keep_to(anchors);
                let mut part = Part { listing, text: String::new(), is_over: false };
                part.write_some(exporter)?;
                Ok(part)
            });
            self.begun = begun?.into();
        }
        let Some(part) = self.begun.front_mut() else { return Ok(None) };
        part.write_some(exporter)?;
        let text = std::mem::take(&mut part.text);
        if part.is_over {
            self.begun.pop_front();
            self.finished += 1;
        }
        Ok(Some(text))
    }

    pub fn progress(&self) -> f64 {
        let within = self.begun.front().map_or(0.0, |part| part.listing.progress());
        (self.finished as f64 + within) / self.parts.len().max(1) as f64
    }
}
