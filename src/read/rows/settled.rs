//! The rows of a file, once they are an input of some kind.

use crate::dataset::{Entities, Input};
use crate::read::table::{Rows, Sampling};

pub struct Settled {
    pub input: Input,
    pub entities: Entities,
    pub rows: Rows,
    pub sampling: Option<Sampling>,
}
