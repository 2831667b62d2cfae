//! What else is known of each row.

use std::sync::Arc;

use crate::model::Texts;

/// A column with a value for each row.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    pub values: Arc<Texts>,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub columns: Vec<Attribute>,
}

impl Attributes {
    pub fn find(&self, name: &str) -> Option<&Attribute> {
        self.columns.iter().find(|column| column.name == name)
    }
}
