//! Long work that is written as plain loops, and can pause between them.
//!
//! Such work is an `async fn` that tells a [`Pace`] what it has done. Nothing waits for anything:
//! the compiler only keeps the function's place while it is paused.

use std::cell::Cell;
use std::future::poll_fn;
use std::ops::Range;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::{Result, memory};

/// How much work one step of a job aims at: about a millisecond.
pub const STEP: u64 = 200_000;
/// How much work a long loop does between two chances to pause.
const RUN: u64 = STEP / 8;

/// The work and the progress of one job. Its clones share them.
#[derive(Clone, Default)]
pub struct Pace(Rc<Meter>);

#[derive(Default)]
struct Meter {
    work: Cell<u64>,
    /// The work at the last pause.
    paused: Cell<u64>,
    progress: Cell<f64>,
}

impl Pace {
    /// Steps taken so far, each of a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.0.work.get()
    }

    pub fn progress(&self) -> f64 {
        self.0.progress.get()
    }

    pub fn set_progress(&self, progress: f64) {
        self.0.progress.set(progress);
    }

    /// Notes some work, and pauses if there has been a [`STEP`] of it since the last pause.
    pub fn spend(&self, work: u64) -> impl Future<Output = ()> {
        let meter = &*self.0;
        meter.work.set(meter.work.get() + work);
        poll_fn(move |_| {
            if meter.work.get() - meter.paused.get() < STEP {
                return Poll::Ready(());
            }
            meter.paused.set(meter.work.get());
            Poll::Pending
        })
    }

    /// Shows `visit` the items `0..len` in short runs. Each item takes this many `steps`.
    pub async fn runs(
        &self,
        len: usize,
        steps: u64,
        mut visit: impl FnMut(Range<usize>) -> Result<()>,
    ) -> Result<()> {
        let items = (RUN / steps.max(1)).max(1) as usize;
        for first in (0..len).step_by(items) {
            let run = first..len.min(first + items);
            let work = steps * run.len() as u64;
            visit(run)?;
            self.spend(work).await;
        }
        Ok(())
    }

    /// As [`memory::filled`]. The first write to fresh memory is slow.
    pub async fn filled<T: Clone>(&self, value: T, len: usize) -> Result<Vec<T>> {
        let mut items = Vec::new();
        memory::reserve(&mut items, len)?;
        let fill = |run: Range<usize>| {
            items.resize(run.end, value.clone());
            Ok(())
        };
        self.runs(len, size_of::<T>().div_ceil(8) as u64, fill).await?;
        Ok(items)
    }
}

/// Carries on with some work until it next pauses. Gives its outcome if it ends first.
pub fn resume<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(outcome) => Some(outcome),
        Poll::Pending => None,
    }
}

/// Does some work to its end.
pub fn at_once<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Some(outcome) = resume(work.as_mut()) {
            return outcome;
        }
    }
}
