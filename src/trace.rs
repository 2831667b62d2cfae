//! What the engine does, as it does it, for the lesson to draw. Without the feature `trace`,
//! the calls to [`trace!`] compile to nothing.

/// Records a step and its values, which are not worked out unless a trace is being taken.
macro_rules! trace {
    ($step:ident, $values:expr) => {
        #[cfg(feature = "trace")]
        if $crate::trace::recorder::is_on() {
            $crate::trace::recorder::record($crate::trace::recorder::Step::$step, $values);
        }
    };
}
pub(crate) use trace;

#[cfg(feature = "trace")]
pub mod recorder {
    use std::cell::RefCell;

    /// `www/learn/engine.ts` has the same numbers.
    pub enum Step {
        /// A cell: its low corner, then its high one.
        Cell,
        /// An anchor's row, then the rows of all the points adjacent to it.
        Ball,
        /// An anchor's row, then those of its elders that last long enough, latest end first.
        Elders,
        /// Two rows that were tested, and 0 if they are apart, 1 if only eps joins them, or 2.
        Pair,
        /// The rows of a result.
        Output,
        /// The row of an anchor whose results have been put out.
        Done,
        /// An anchor that a view visited: its row, and its thresholds for a lower and a higher tau.
        Woken,
        /// The steps that a count took.
        Work,
    }

    thread_local! {
        /// For each step: its number, how many values it has, and those.
        static TAPE: RefCell<Option<Vec<f64>>> = const { RefCell::new(None) };
    }

    pub fn is_on() -> bool {
        TAPE.with_borrow(Option::is_some)
    }

    pub fn start() {
        TAPE.set(Some(Vec::new()));
    }

    pub fn stop() -> Vec<f64> {
        TAPE.take().unwrap_or_default()
    }

    pub fn record(step: Step, values: impl IntoIterator<Item: Into<f64>>) {
        let values: Vec<f64> = values.into_iter().map(Into::into).collect();
        let head = [f64::from(step as u8), values.len() as f64];
        TAPE.with_borrow_mut(|tape| {
            tape.get_or_insert_default().extend(head.iter().chain(&values))
        });
    }
}
