//! A progress bar for work that turns out to be long. It shows only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use perdure::{Job, Result, Task};

/// The bar counts in whole steps, and this many are finer than it can show.
const STEPS: f64 = 1000.0;
/// Work that ends sooner shows no bar, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Progress {
    label: &'static str,
    began: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(label: &'static str) -> Self {
        Self { label, began: Instant::now(), bar: None }
    }

    pub fn set(&mut self, share: f64) {
        if self.began.elapsed() < PATIENCE {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{msg} {bar:30} {percent}%  {eta} left");
            ProgressBar::new(STEPS as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
                .with_message(self.label)
                .with_finish(ProgressFinish::AndClear)
        });
        bar.set_position((share * STEPS) as u64);
    }

    pub fn run<T>(mut self, mut task: Task<'_, T>) -> Result<T> {
        while !task.step()? {
            self.set(task.progress());
        }
        task.finish()
    }
}
