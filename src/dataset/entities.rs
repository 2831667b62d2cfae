//! What the members of results are called.

use std::borrow::Cow;
use std::sync::Arc;

use crate::model::Texts;

/// An id and a name for each entity, or for each row of points.
#[derive(Clone, Debug, Default)]
pub struct Entities {
    /// Empty if members go by their numbers.
    pub ids: Arc<Texts>,
    /// Empty if there are none, and blank for a member that has none.
    pub names: Arc<Texts>,
}

impl Entities {
    pub fn id(&self, member: usize) -> Cow<'_, str> {
        self.ids.filled(member).map_or_else(|| member.to_string().into(), Cow::from)
    }

    pub fn name(&self, member: usize) -> Cow<'_, str> {
        self.names.filled(member).map_or_else(|| self.id(member), Cow::from)
    }
}
