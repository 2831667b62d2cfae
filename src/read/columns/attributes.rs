//! The columns that are kept as attributes.

use super::chooser::Chooser;
use super::reading::{Kept, Roles};
use crate::model::option::ATTRIBUTE;
use crate::model::{InputKind, Result, fail};

impl Chooser<'_> {
    /// Those that were asked for come first, in that order. The other roles must be settled.
    pub fn attributes(&self, roles: &Roles) -> Result<Vec<Kept>> {
        let header = &self.sample.header;
        let as_it_is = |at: usize| Kept { at, name: header[at].clone() };
        let mut kept = Vec::new();
        for name in &self.options.keep {
            kept.push(as_it_is(self.find(name)?));
        }
        for text in &self.options.attribute {
            let (name, columns) = text.split_once('=').unwrap_or_default();
            let (&[a, b], false) = (&self.find_all(columns)?[..], name.trim().is_empty()) else {
                fail!(
                    BadArgument,
                    "the attribute {text:?} needs a name and two columns ({ATTRIBUTE} class=4,5)"
                );
            };
            if roles.kind != InputKind::Contacts {
                fail!(
                    BadArgument,
                    "only a contact list has an attribute in two columns ({ATTRIBUTE})"
                );
            }
            kept.push(Kept { at: a, name: format!("{}_a", name.trim()) });
            kept.push(Kept { at: b, name: format!("{}_b", name.trim()) });
        }
        if !self.options.only_kept {
            let mut is_other = vec![true; header.len()];
            let labels = [roles.name, roles.place];
            roles.used().into_iter().for_each(|at| is_other[at] = labels.contains(&Some(at)));
            kept.iter().for_each(|column| is_other[column.at] = false);
            kept.extend((0..header.len()).filter(|&at| is_other[at]).map(as_it_is));
        }
        Ok(kept)
    }
}
