//! The change from one answer to another.

use super::{Batch, Result, Size, fail};

/// What an update changed. Taking `removed` from the previous result and then adding `added`
/// gives the fresh result. A result whose score, `exact` or order changed is in both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Delta {
    /// The results that are new.
    pub added: Batch,
    /// The results that are gone, as they were reported.
    pub removed: Batch,
}

impl Delta {
    pub(crate) fn new(size: Size) -> Self {
        Self { added: Batch::new(size), removed: Batch::new(size) }
    }
}

/// Checks the number of results that a view would hold.
pub fn check_limit(len: usize, limit: usize) -> Result<()> {
    if len > limit {
        fail!(
            Limit,
            "the view would hold more than its limit of {limit} results, and is unchanged; \
             raise tau, lower the radius or eps, or give the view a higher limit"
        );
    }
    Ok(())
}
