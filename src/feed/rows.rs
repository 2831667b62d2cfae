//! The rows of one push.

use std::fmt::Display;

use crate::dataset::{Attributes, Cells};
use crate::model::{InputKind, Result, Texts, fail};

/// Some rows for a [`Feed`](crate::Feed), as the arrays of [`Tracks`](crate::Tracks),
/// [`Contacts`](crate::Contacts) or [`Visits`](crate::Visits). They may be of any length.
#[derive(Clone, Debug)]
pub struct Rows<'a, Id> {
    pub(super) kind: InputKind,
    pub(super) ids: &'a [Id],
    /// The targets of contacts, or the places of visits. For fixes, the ids again.
    pub(super) others: &'a [Id],
    /// For fixes, both are their times.
    pub(super) starts: &'a [f64],
    pub(super) ends: &'a [f64],
    pub(super) coords: &'a [f64],
    pub(crate) attributes: Attributes,
    /// What a test of `id` sees at each end of a row, unless that is the id's own text.
    pub(crate) id_cells: Option<[Cells; 2]>,
}

impl<'a, Id: Display> Rows<'a, Id> {
    /// Fixes. `coords` holds the feed's `dim` numbers for each.
    pub fn fixes(ids: &'a [Id], times: &'a [f64], coords: &'a [f64]) -> Self {
        Self { kind: InputKind::Tracks, coords, ..Self::contacts(ids, ids, times, times) }
    }

    /// Contacts, which have no direction.
    pub fn contacts(
        sources: &'a [Id],
        targets: &'a [Id],
        starts: &'a [f64],
        ends: &'a [f64],
    ) -> Self {
        Self {
            kind: InputKind::Contacts,
            ids: sources,
            others: targets,
            starts,
            ends,
            coords: &[],
            attributes: Attributes::default(),
            id_cells: None,
        }
    }

    /// Visits. A place and an entity that have one name are different things.
    pub fn visits(ids: &'a [Id], places: &'a [Id], starts: &'a [f64], ends: &'a [f64]) -> Self {
        Self { kind: InputKind::Visits, ..Self::contacts(ids, places, starts, ends) }
    }

    /// Adds an attribute, with a value for each row, for the feed's conditions to test.
    pub fn with_attribute(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = impl Display>,
    ) -> Result<Self> {
        self.attributes.set(name, cells_of(values)?);
        Ok(self)
    }

    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(super) fn id_cells(&self) -> Result<[Cells; 2]> {
        match &self.id_cells {
            Some(cells) => Ok(cells.clone()),
            None => Ok([cells_of(self.ids)?, cells_of(self.others)?]),
        }
    }

    /// Checks that the arrays describe the same rows, and rows of a feed's kind.
    pub(super) fn check_shape(&self, kind: InputKind, dim: usize) -> Result<()> {
        if self.kind != kind {
            let [given, own] = [self.kind, kind].map(InputKind::as_str);
            fail!(BadArgument, "these rows are of {given}, but the feed is of {own}");
        }
        let [ids, others, starts] = match kind {
            InputKind::Contacts => ["sources", "targets", "starts"],
            InputKind::Visits => ["ids", "places", "starts"],
            _ => ["ids", "ids", "times"],
        };
        let len = self.len();
        let arrays =
            [(others, self.others.len()), (starts, self.starts.len()), ("ends", self.ends.len())];
        let columns = self.attributes.columns.iter().map(|own| (&*own.name, own.cells.len()));
        if let Some((name, other)) = arrays.into_iter().chain(columns).find(|own| own.1 != len) {
            fail!(
                LengthMismatch,
                "{ids} has {len} values but {name} has {other}; give one of each for every row"
            );
        }
        let coords = self.coords.len();
        let expected = len as u64 * dim as u64;
        if coords as u64 != expected {
            fail!(
                LengthMismatch,
                "coords has {coords} values, but {len} fixes of dim {dim} need {expected}"
            );
        }
        if u32::try_from(len).is_err() {
            fail!(Limit, "{len} rows are too many for one push; push them in parts");
        }
        Ok(())
    }
}

fn cells_of(values: impl IntoIterator<Item = impl Display>) -> Result<Cells> {
    let mut texts = Texts::default();
    values.into_iter().try_for_each(|value| texts.push(&value.to_string()))?;
    Ok(Cells::Texts(texts.into()))
}
