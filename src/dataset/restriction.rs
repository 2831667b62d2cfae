//! The conditions that a data set is under, as what passes them.

use super::input::Input;
use crate::model::{Note, Sides, Speeds};

#[derive(Clone, Debug)]
pub struct Restriction {
    /// The input before any condition.
    pub whole: Input,
    /// By row, unless all pass.
    pub rows: Option<Vec<bool>>,
    pub speeds: Speeds,
    /// By member. A contact must meet each of the first, and a result each of the second.
    pub between: Vec<Sides>,
    pub with: Vec<Vec<bool>>,
    /// The notes of the whole data set, and those of the tests.
    pub notes: Vec<Note>,
}
