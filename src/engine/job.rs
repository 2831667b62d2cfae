//! Long work, in short steps.

use crate::model::Result;
pub use crate::model::pace::STEP;

/// Long work that proceeds in short steps, so that a front end can show progress and cancel it
/// by dropping it.
pub trait Job {
    /// Does a little more. Returns true when the job is finished.
    fn step(&mut self) -> Result<bool>;

    /// From 0 to 1.
    fn progress(&self) -> f64;

    /// Takes all the steps that are left.
    fn run(&mut self) -> Result<()> {
        while !self.step()? {}
        Ok(())
    }
}

/// No job is a finished one.
impl<J: Job> Job for Option<J> {
    fn step(&mut self) -> Result<bool> {
        self.as_mut().map_or(Ok(true), Job::step)
    }

    fn progress(&self) -> f64 {
        self.as_ref().map_or(1.0, Job::progress)
    }
}

impl Job for Box<dyn Job> {
    fn step(&mut self) -> Result<bool> {
        (**self).step()
    }

    fn progress(&self) -> f64 {
        (**self).progress()
    }
}
