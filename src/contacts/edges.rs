//! The contacts of points at one radius: the exact edges that their own back end finds.

use std::sync::Arc;

use crate::engine::{Backend, Cursor, Depth, Job, STEP, Scope, Walk};
use crate::model::pace::Pace;
use crate::model::{
    Batch, Contact, MAX_CONTACTS, Pattern, Query, Result, fail, memory, merge_contacts_paced,
};

/// Edges listed at a time.
const CHUNK: usize = 4096;
/// The work of turning one edge into a contact.
const CONTACT_STEPS: u64 = 4;
/// The share of the job's progress that goes to counting.
const COUNTING_SHARE: f64 = 0.2;

/// Counts the edges before it lists them, so that too many are refused before they take memory.
pub struct EdgeFinding {
    scope: Arc<dyn Scope>,
    cursor: Cursor,
    walk: Walk,
    /// Edges shorter than this are left out.
    shortest: f64,
    /// The edges counted so far, until the listing begins.
    counted: Option<u128>,
    chunk: Batch,
    contacts: Vec<Contact>,
}

impl EdgeFinding {
    pub fn new(points: &dyn Backend, radius: f64, shortest: f64) -> Result<Self> {
        let scope = points.scope(&Query::new(radius, 0.0).pattern(Pattern::Edge))?;
        Ok(Self {
            cursor: Cursor::new(&*scope, Depth::exactly(shortest)),
            walk: Walk::all(&scope, shortest),
            scope,
            shortest,
            counted: Some(0),
            chunk: Batch::new(Pattern::Edge.size()),
            contacts: Vec::new(),
        })
    }

    /// The contacts of the finished job, by pair.
    pub async fn into_contacts(mut self, pace: &Pace) -> Result<Vec<Contact>> {
        merge_contacts_paced(&mut self.contacts, self.scope.rows(), pace).await?;
        Ok(self.contacts)
    }

    fn count(&mut self, counted: u128) -> Result<()> {
        if !self.walk.select_more(&mut self.cursor)? {
            self.walk = Walk::all(&self.scope, self.shortest);
            self.counted = None;
            return memory::reserve(&mut self.contacts, counted as usize);
        }
        let mut bins = [counted];
        self.cursor.tally(&[self.shortest], &mut bins)?;
        if bins[0] > MAX_CONTACTS as u128 {
            fail!(
                Limit,
                "this query needs the contacts of the points, and they have more than the limit of \
                 {MAX_CONTACTS}; use a smaller radius or fewer points"
            );
        }
        self.counted = Some(bins[0]);
        Ok(())
    }

    /// Returns false when no edge is left.
    fn list(&mut self) -> Result<bool> {
        if !self.walk.select_more(&mut self.cursor)? {
            return Ok(false);
        }
        self.chunk.clear();
        self.cursor.fill(&mut self.chunk, CHUNK)?;
        memory::reserve(&mut self.contacts, self.chunk.len())?;
        for edge in self.chunk.iter() {
            let [a, b] = [edge.members[0], edge.members[1]];
            let pair = [a.min(b), a.max(b)];
            self.contacts.push(Contact { pair, start: edge.start, end: edge.end });
        }
        Ok(true)
    }

    fn work(&self) -> u64 {
        self.cursor.work() + CONTACT_STEPS * self.contacts.len() as u64
    }
}

impl Job for EdgeFinding {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        self.scope.clone().guard(&mut || {
            while self.work() < pause {
                if let Some(counted) = self.counted {
                    self.count(counted)?;
                } else if !self.list()? {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn progress(&self) -> f64 {
        match self.counted {
            Some(_) => COUNTING_SHARE * self.walk.progress(),
            None => COUNTING_SHARE + (1.0 - COUNTING_SHARE) * self.walk.progress(),
        }
    }
}
