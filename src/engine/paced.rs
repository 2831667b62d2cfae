//! Work that follows a [`Pace`], as a job.

use std::pin::Pin;

use super::job::{Job, STEP};
use super::scope::{Change, Move};
use crate::model::pace::{Pace, resume};
use crate::model::{Error, Result};

pub struct Paced<T> {
    pace: Pace,
    stage: Stage<T>,
}

enum Stage<T> {
    Working(Pin<Box<dyn Future<Output = Result<T>>>>),
    /// What the work has made, until it is taken.
    Done(Option<T>),
    Failed(Error),
}

impl<T> Paced<T> {
    pub fn new<Work>(begin: impl FnOnce(Pace) -> Work) -> Self
    where
        Work: Future<Output = Result<T>> + 'static,
    {
        let pace = Pace::default();
        Self { stage: Stage::Working(Box::pin(begin(pace.clone()))), pace }
    }

    /// Steps taken so far, each of a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.pace.work()
    }

    /// Hands over what the finished job has made.
    pub fn take(&mut self) -> T {
        let made = if let Stage::Done(made) = &mut self.stage { made.take() } else { None };
        made.expect("a job is taken once, after its last step")
    }
}

impl<T> Job for Paced<T> {
    fn step(&mut self) -> Result<bool> {
        if let Stage::Working(work) = &mut self.stage
            && let Some(outcome) = resume(work.as_mut())
        {
            self.stage = outcome.map_or_else(Stage::Failed, |made| Stage::Done(Some(made)));
        }
        match &self.stage {
            Stage::Working(_) => Ok(false),
            Stage::Done(_) => Ok(true),
            Stage::Failed(error) => Err(error.clone()),
        }
    }

    fn progress(&self) -> f64 {
        if let Stage::Done(_) = self.stage { 1.0 } else { self.pace.progress() }
    }
}

impl Move for Paced<Change> {
    fn work(&self) -> u64 {
        self.pace.work()
    }

    fn finish(mut self: Box<Self>) -> Result<Change> {
        Ok(self.take())
    }
}

/// Runs another job as the first `share` of some paced work.
pub async fn follow(job: &mut dyn Job, share: f64, pace: &Pace) -> Result<()> {
    while !job.step()? {
        pace.set_progress(share * job.progress());
        pace.spend(STEP).await;
    }
    pace.set_progress(share);
    Ok(())
}
