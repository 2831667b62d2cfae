//! Counts cliques in a graph of weighted cells without listing them.
//!
//! A clique may take several members from one cell. Cells that are adjacent to all the others
//! join a *pool* from which any choice will do, so a tight cluster costs one binomial. The search
//! branches only on cells that keep the best-connected one out of the pool.

use super::cell_graph::{CellGraph, Word};
use crate::collections::{bits, widest};
use crate::model::{Result, binomial, multiply};

#[derive(Default)]
pub struct CliqueCount {
    tasks: Vec<Task>,
    /// The cells of each task, one set after another.
    sets: Vec<u64>,
    cells: Vec<u64>,
    scratch: Vec<Word>,
    pub work: u64,
}

/// `ways` times the number of ways to take `need` more members from a pool and a set of cells.
#[derive(Clone, Copy)]
struct Task {
    need: usize,
    pool: u64,
    ways: u128,
}

impl CliqueCount {
    /// Starts to count the cliques of `size` points within these cells.
    pub fn begin(&mut self, cells: impl Iterator<Item = u64>, size: usize) {
        self.sets.clear();
        self.sets.extend(cells);
        self.tasks.clear();
        self.tasks.push(Task { need: size, pool: 0, ways: 1 });
    }

    /// Counts some of the cliques. Returns true with the last of them.
    pub fn step(&mut self, graph: &CellGraph) -> Result<(u128, bool)> {
        let Some(mut task) = self.tasks.pop() else { return Ok((0, true)) };
        self.cells.clear();
        let set = self.sets.drain(self.sets.len() - graph.words..);
        self.cells.extend(set.enumerate().map(|(word, cells)| cells & graph.occupied(word)));
        self.work += (1 + bits::count(&self.cells) as u64) * graph.words as u64;

        let choices = match task.need {
            0 => 1,
            1 => (task.pool + weigh(graph, &self.cells)).into(),
            2 => {
                let with_pool = task.pool * weigh(graph, &self.cells);
                let pairs = widest(
                    #[inline(always)]
                    || graph.pairs(&self.cells, &mut self.scratch),
                );
                binomial(task.pool, 2)? + u128::from(with_pool + pairs)
            }
            _ => match self.fill_pool(graph, &mut task.pool) {
                None => binomial(task.pool, task.need)?,
                Some(cell) => return self.branch(graph, task, cell).map(|()| (0, false)),
            },
        };
        Ok((multiply(task.ways, choices)?, self.tasks.is_empty()))
    }

    /// Moves to the pool the cells that are adjacent to all. Returns a cell to branch on.
    fn fill_pool(&mut self, graph: &CellGraph, pool: &mut u64) -> Option<usize> {
        let mut pivot = 0;
        let mut fewest_strangers = u32::MAX;
        for word in 0..self.cells.len() {
            for cell in bits::in_word(self.cells[word], word) {
                let apart =
                    self.cells.iter().zip(graph.neighbours(cell)).map(|(all, near)| all & !near);
                match apart.map(u64::count_ones).sum() {
                    0 => {
                        *pool += u64::from(graph.weights[cell]);
                        bits::remove(&mut self.cells, cell);
                    }
                    strangers if strangers < fewest_strangers => {
                        fewest_strangers = strangers;
                        pivot = cell;
                    }
                    _ => {}
                }
            }
        }
        bits::members(&self.cells).find(|&cell| !bits::contains(graph.neighbours(pivot), cell))
    }

    /// Splits a task by how many members come from `cell`.
    fn branch(&mut self, graph: &CellGraph, task: Task, cell: usize) -> Result<()> {
        bits::remove(&mut self.cells, cell);
        self.tasks.push(task);
        self.sets.extend(&self.cells);
        let weight = graph.weights[cell];
        for taken in 1..=task.need.min(weight as usize) {
            let ways = multiply(task.ways, binomial(weight.into(), taken)?)?;
            self.tasks.push(Task { need: task.need - taken, pool: task.pool, ways });
            self.sets.extend(
                self.cells.iter().zip(graph.neighbours(cell)).map(|(all, near)| all & near),
            );
        }
        Ok(())
    }
}

fn weigh(graph: &CellGraph, cells: &[u64]) -> u64 {
    cells.iter().enumerate().map(|(word, &cells)| graph.weigh(word, cells)).sum()
}
