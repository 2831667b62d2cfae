//! Long work, with the interpreter's lock released.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use perdure::{Job, Task};
use pyo3::prelude::*;

use super::failure::Outcome;

/// How long work goes on before it looks for Ctrl-C and tells its progress.
const SPELL: Duration = Duration::from_millis(100);

pub struct Patience<'a> {
    /// A Python function of the share that is done.
    progress: &'a Py<PyAny>,
    told: Instant,
}

/// Does some work while other Python threads run.
pub fn detached<T: Send>(
    progress: &Bound<'_, PyAny>,
    work: impl FnOnce(&mut Patience<'_>) -> Outcome<T> + Send,
) -> Outcome<T> {
    let function = progress.as_unbound();
    progress.py().detach(|| work(&mut Patience { progress: function, told: Instant::now() }))
}

/// What one call at a time may change. Python sees to that, so the lock is never taken; it only lets
/// the object pass between threads.
pub fn unshared<T>(guarded: &mut Mutex<T>) -> &mut T {
    guarded.get_mut().unwrap_or_else(PoisonError::into_inner)
}

impl Patience<'_> {
    /// Fails if the work is to stop.
    pub fn tell(&mut self, share: impl FnOnce() -> f64) -> Outcome<()> {
        if self.told.elapsed() >= SPELL {
            Python::attach(|py| {
                py.check_signals()?;
                self.progress.call1(py, (share(),))
            })?;
            self.told = Instant::now();
        }
        Ok(())
    }

    pub fn run(&mut self, job: &mut impl Job) -> Outcome<()> {
        while !job.step()? {
            self.tell(|| job.progress())?;
        }
        self.tell(|| job.progress())
    }

    pub fn finish<T>(&mut self, mut task: Task<'_, T>) -> Outcome<T> {
        self.run(&mut task)?;
        Ok(task.finish()?)
    }
}
