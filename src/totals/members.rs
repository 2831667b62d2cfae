//! The set that a meeting counts for. Points count by id, and an id goes by its first row.

use crate::dataset::Input;
use crate::model::{Result, entities, memory, order};

/// Both lists are empty unless the input is of points with ids.
#[derive(Default)]
pub struct Members {
    /// By row, the first row with its id.
    first_rows: Vec<u32>,
    /// By first row, whether its id has other rows.
    is_repeated: Vec<bool>,
}

impl Members {
    pub fn new(input: &Input) -> Result<Self> {
        let Input::Points(points) = input else { return Ok(Self::default()) };
        let ids = &points.entities;
        let mut first_of_id = memory::filled(None, entities::count(ids))?;
        let mut first_rows = memory::filled(0, ids.len())?;
        let mut is_repeated = memory::filled(false, ids.len())?;
        for (row, &id) in (0..).zip(ids.iter()) {
            let first_row = *first_of_id[id as usize].get_or_insert(row);
            first_rows[row as usize] = first_row;
            is_repeated[first_row as usize] = first_row != row;
        }
        Ok(Self { first_rows, is_repeated })
    }

    /// The member that a row of points, or an entity, counts as.
    pub fn of(&self, row: u32) -> u32 {
        self.first_rows.get(row as usize).copied().unwrap_or(row)
    }

    /// Fills `set` in ascending order. An id that a meeting has twice is there once.
    #[inline]
    pub fn fill(&self, rows: &[u32], set: &mut Vec<u32>) {
        set.clear();
        set.extend(rows.iter().map(|&row| self.of(row)));
        match &mut set[..] {
            [a, b] if *a > *b => std::mem::swap(a, b),
            sorted if sorted.is_sorted() => {}
            members => order::sort(members, &|a, b| a.cmp(&b)),
        }
        set.dedup();
    }

    /// Whether a set may meet at several points, whose meetings overlap and come in any order.
    pub fn has_repeated_id(&self, set: &[u32]) -> bool {
        set.iter().any(|&member| self.is_repeated.get(self.of(member) as usize) == Some(&true))
    }
}
