//! A job together with what it gives.

use super::job::Job;
use crate::model::Result;

/// A long call that has begun. As a [`Job`] it can be stepped while its progress is shown, and
/// dropping it cancels it. [`finish`](Self::finish) gives its answer.
///
/// ```
/// use perdure::{Graph, Job, Metric, Points, Query};
///
/// let points = Points::new(vec![0.0; 4], 1, vec![0.0; 4], vec![9.0; 4])?;
/// let mut task = Graph::new(points, Metric::Euclidean)?.begin_count(&Query::new(1.0, 5.0))?;
/// while !task.step()? {
///     eprintln!("{:.0}%", 100.0 * task.progress());
/// }
/// assert_eq!(task.finish()?, 4);
/// # Ok::<(), perdure::Error>(())
/// ```
pub struct Task<'a, T> {
    work: Box<dyn Work<T> + 'a>,
    /// Whether its answer waits to be taken.
    is_ready: bool,
}

trait Work<T>: Job {
    /// Hands over what the finished job has found.
    fn take(&mut self) -> Result<T>;
}

impl<'a, T: 'a> Task<'a, T> {
    pub(crate) fn of<J: Job + 'a>(job: J, take: impl FnMut(&mut J) -> Result<T> + 'a) -> Self {
        Self { work: Box::new(Simple { job, take }), is_ready: false }
    }

    /// Begins a task once its preparation is done, or at once if it has none.
    pub(crate) fn after(
        preparation: Option<Box<dyn Job>>,
        begin: impl FnOnce() -> Result<Self> + 'a,
    ) -> Result<Self> {
        let Some(preparation) = preparation else { return begin() };
        let work = Box::new(Prepared { preparation, begin: Some(Box::new(begin)), task: None });
        Ok(Self { work, is_ready: false })
    }

    /// The same task, with something made of its answer.
    pub(crate) fn map<U: 'a>(self, convert: fn(T) -> Result<U>) -> Task<'a, U> {
        Task::of(self, move |task| convert(task.take()?))
    }

    /// The answer of a task whose last step has been taken.
    pub(crate) fn take(&mut self) -> Result<T> {
        self.is_ready = false;
        self.work.take()
    }

    /// Does whatever is left to do, and gives the answer.
    pub fn finish(mut self) -> Result<T> {
        self.run()?;
        self.take()
    }
}

impl<T> Job for Task<'_, T> {
    fn step(&mut self) -> Result<bool> {
        self.is_ready = self.is_ready || self.work.step()?;
        Ok(self.is_ready)
    }

    fn progress(&self) -> f64 {
        self.work.progress()
    }
}

struct Simple<J, Take> {
    job: J,
    take: Take,
}

impl<J: Job, Take> Job for Simple<J, Take> {
    fn step(&mut self) -> Result<bool> {
        self.job.step()
    }

    fn progress(&self) -> f64 {
        self.job.progress()
    }
}

impl<T, J: Job, Take: FnMut(&mut J) -> Result<T>> Work<T> for Simple<J, Take> {
    fn take(&mut self) -> Result<T> {
        (self.take)(&mut self.job)
    }
}

/// The share of a task's progress that goes to its preparation.
const PREPARATION_SHARE: f64 = 0.5;

type Begin<'a, T> = Box<dyn FnOnce() -> Result<Task<'a, T>> + 'a>;

struct Prepared<'a, T> {
    preparation: Box<dyn Job>,
    begin: Option<Begin<'a, T>>,
    /// Once the preparation is done: the task, or why it could not begin.
    task: Option<Result<Task<'a, T>>>,
}

impl<T> Job for Prepared<'_, T> {
    fn step(&mut self) -> Result<bool> {
        match &mut self.task {
            Some(Ok(task)) => return task.step(),
            Some(Err(error)) => return Err(error.clone()),
            None if self.preparation.step()? => self.task = self.begin.take().map(|begin| begin()),
            None => {}
        }
        Ok(false)
    }

    fn progress(&self) -> f64 {
        match &self.task {
            Some(Ok(task)) => PREPARATION_SHARE + (1.0 - PREPARATION_SHARE) * task.progress(),
            _ => PREPARATION_SHARE * self.preparation.progress(),
        }
    }
}

impl<'a, T: 'a> Work<T> for Prepared<'a, T> {
    fn take(&mut self) -> Result<T> {
        match &mut self.task {
            Some(Ok(task)) => task.take(),
            _ => unreachable!("a task is taken only after its last step"),
        }
    }
}
