//! Where the sets of a ball go.

use crate::model::{Batch, MAX_ARITY, Meeting, Result};
use crate::patterns::Output;

/// Appends sets that share a lifespan to a batch, until that holds about `until`.
pub struct BatchOutput<'a> {
    pub batch: &'a mut Batch,
    pub until: usize,
    pub lifespan: [f64; 2],
}

impl Output for BatchOutput<'_> {
    #[inline(always)]
    fn is_full(&self) -> bool {
        self.batch.len() >= self.until
    }

    #[inline]
    fn push(&mut self, members: &[u32], exact: bool) -> Result<()> {
        let [start, end] = self.lifespan;
        self.batch.add(Meeting { members, start, end, durability: end - start, exact })
    }

    #[inline(always)]
    fn push_run(
        &mut self,
        rows: &[u32; MAX_ARITY],
        _size: usize,
        seconds: impl Iterator<Item = (u32, bool)>,
    ) -> Result<()> {
        self.batch.add_run(rows, self.lifespan, seconds)
    }
}
