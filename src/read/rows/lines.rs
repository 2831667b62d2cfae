//! The line of each row. Most rows are on the line after the one before, and take no room.

use crate::model::{Result, memory};

#[derive(Default)]
pub struct Lines {
    runs: Vec<Run>,
    rows: usize,
    /// The line on which the next row would carry on the last run.
    next: u64,
}

/// The first of some rows on successive lines.
#[derive(Clone, Copy)]
struct Run {
    row: usize,
    line: u64,
}

impl Lines {
    #[inline]
    pub fn push(&mut self, line: u64) -> Result<()> {
        if line != self.next {
            memory::push(&mut self.runs, Run { row: self.rows, line })?;
        }
        self.rows += 1;
        self.next = line + 1;
        Ok(())
    }

    pub fn get(&self, row: usize) -> u64 {
        let run = self.runs[self.runs.partition_point(|run| run.row <= row) - 1];
        run.line + (row - run.row) as u64
    }

    /// The lines of the rows that are marked.
    pub fn of_rows(&self, is_kept: &[bool]) -> Result<Self> {
        let mut lines = Self::default();
        let mut kept = (0..self.rows).filter(|&row| is_kept[row]);
        kept.try_for_each(|row| lines.push(self.get(row)))?;
        Ok(lines)
    }

    #[cfg(feature = "parallel")]
    pub fn append(&mut self, other: &Self) -> Result<()> {
        memory::reserve(&mut self.runs, other.runs.len())?;
        self.runs.extend(other.runs.iter().map(|run| Run { row: self.rows + run.row, ..*run }));
        self.rows += other.rows;
        self.next = other.next;
        Ok(())
    }
}
