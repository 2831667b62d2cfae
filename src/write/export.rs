//! An export of a graph's results, from its query to its last piece of text.

use super::exporter::Exporter;
use super::options::{ExportOptions, Format};
use super::waves::Waves;
use crate::engine::{Job, Task};
use crate::graph::Graph;
use crate::model::{Batch, Query, Result, fail, memory};
use crate::sinks::{Listing, Survey};

/// The pieces of a file's text, from [`Graph::export`]. Each takes a short time, so that a caller
/// can show progress between them, or stop. While it works towards the next, a piece is empty.
/// An error ends it.
pub struct Export {
    graph: Graph,
    query: Query,
    exporter: Exporter,
    /// For the format that has them, how many results each member is in.
    counts: Vec<f64>,
    is_open: bool,
    stage: Stage,
}

enum Stage {
    Counting(Task<'static, Survey>),
    Ranking(Task<'static, Batch>),
    Preparing(Task<'static, Listing>),
    Listing(Box<Waves>),
    Closing,
    Closed,
}

impl Graph {
    /// The results of a query as the text of a file, lazily and in bounded memory.
    ///
    /// ```
    /// # use perdure::*;
    /// let graph = Graph::from_contacts(Contacts::new(["a"], ["b"], vec![1.0], vec![4.0])?);
    /// let query = Query::for_contacts(2.0).pattern(Pattern::Edge);
    /// let csv: String = graph.export(&query, &ExportOptions::default())?.collect::<Result<_>>()?;
    /// assert_eq!(csv, "id1,id2,start,end,durability,exact\na,b,1,4,3,true\n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn export(&self, query: &Query, options: &ExportOptions) -> Result<Export> {
        if options.top.is_some() && matches!(options.format, Format::GraphMl | Format::Counts) {
            fail!(
                BadArgument,
                "top writes csv, jsonl or geojson; for graphml and counts, use list"
            );
        }
        let exporter = Exporter::new(self.dataset(), query.pattern, options)?;
        let listed = exporter.listed().map(|pattern| query.pattern(pattern));
        let stage = match (listed, options.top) {
            (None, _) => Stage::Counting(self.begin_survey(query, &[])?),
            (Some(query), Some(k)) => Stage::Ranking(self.begin_top(&query, k)?),
            (Some(query), None) => Stage::Preparing(self.begin_list(&query)?),
        };
        let query = listed.unwrap_or(*query);
        Ok(Export {
            graph: self.clone(),
            query,
            exporter,
            counts: Vec::new(),
            is_open: false,
            stage,
        })
    }
}

impl Export {
    /// From 0 to 1. For tracks it rises twice: as their contacts are found, and as they are written.
    pub fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Counting(task) => task.progress(),
            Stage::Ranking(task) => task.progress(),
            Stage::Preparing(task) => task.progress(),
            Stage::Listing(waves) => waves.progress(),
            Stage::Closing | Stage::Closed => 1.0,
        }
    }

    fn advance(&mut self) -> Result<String> {
        let mut text = String::new();
        match &mut self.stage {
            Stage::Counting(task) => {
                if task.step()? {
                    let counts = task.take()?.point_counts;
                    self.counts = memory::collect(counts.iter().map(|&count| count as f64))?;
                    self.stage = Stage::Closing;
                }
            }
            Stage::Preparing(task) => {
                if task.step()? {
                    let waves = Waves::new(&self.graph, self.query, &self.exporter)?;
                    self.stage = Stage::Listing(Box::new(waves));
                }
            }
            _ if !self.is_open => self.is_open = self.exporter.open(&self.counts, &mut text),
            Stage::Ranking(task) => {
                if task.step()? {
                    self.exporter.batch(&task.take()?, &mut text)?;
                    self.exporter.join(&mut text);
                    self.stage = Stage::Closing;
                }
            }
            Stage::Listing(waves) => match waves.next(&self.exporter)? {
                Some(results) => {
                    text = results;
                    self.exporter.join(&mut text);
                }
                None => self.stage = Stage::Closing,
            },
            Stage::Closing | Stage::Closed => {
                self.exporter.close(&mut text);
                self.stage = Stage::Closed;
            }
        }
        Ok(text)
    }
}

impl Iterator for Export {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        if let Stage::Closed = self.stage {
            return None;
        }
        Some(self.advance().inspect_err(|_| self.stage = Stage::Closed))
    }
}
