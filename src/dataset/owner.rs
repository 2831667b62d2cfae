//! The data set itself.

use std::borrow::Cow;
use std::fmt::Display;
use std::sync::Arc;

use super::attributes::{Attributes, Cells};
use super::entities::Entities;
use super::input::Input;
use super::restriction::Restriction;
use super::units::Units;
use crate::model::{Note, Result, Sides, Texts, fail};

/// An input with all that is known of it: what its members are called, the attributes of its
/// rows, its units and its notes. Cloning it is cheap.
///
/// ```
/// use perdure::{Contacts, Dataset, Graph, Query, Units};
///
/// let contacts = Contacts::new(["a", "b", "a"], ["b", "c", "c"], vec![0.0; 3], vec![900.0; 3])?;
/// let dataset = Dataset::new(contacts).with_units(Units::default().time_unit("s")?);
/// let tau = dataset.units().duration("tau", "15min")?.amount();
/// assert_eq!(Graph::from_dataset(&dataset)?.count(&Query::for_contacts(tau))?, 1);
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) input: Input,
    pub(crate) entities: Entities,
    pub(crate) attributes: Attributes,
    pub(crate) units: Units,
    pub(crate) notes: Vec<Note>,
    /// The starts and the ends of points as a file wrote them, where it wrote them as text.
    pub(crate) time_texts: [Arc<Texts>; 2],
    pub(crate) restriction: Option<Arc<Restriction>>,
}

impl Dataset {
    /// Takes [`Points`](crate::Points), [`Tracks`](crate::Tracks),
    /// [`Contacts`](crate::Contacts) or [`Visits`](crate::Visits). Their times are plain numbers.
    pub fn new(input: impl Into<Input>) -> Self {
        let input = input.into();
        let ids = match &input {
            Input::Points(_) => Arc::default(),
            Input::Tracks(tracks) => tracks.ids.clone(),
            Input::Contacts(contacts) => contacts.ids.clone(),
            Input::Visits(visits) => visits.ids.clone(),
        };
        let dataset = Self {
            entities: Entities { ids, names: Arc::default() },
            attributes: Attributes::default(),
            units: Units::default(),
            notes: input.notes(),
            time_texts: Default::default(),
            restriction: None,
            input,
        };
        dataset.with_units(Units::default())
    }

    /// Says what its numbers stand for. Positions on Earth are always in metres.
    pub fn with_units(self, units: Units) -> Self {
        let units = if self.input.is_on_earth() { units.on_earth() } else { units };
        Self { units, ..self }
    }

    /// Gives each member a name to show: each row of points, or else each entity.
    pub fn with_names(mut self, names: impl IntoIterator<Item = impl Display>) -> Result<Self> {
        self.entities.names = texts("names", names, self.input.members())?;
        Ok(self)
    }

    /// Adds an attribute, with a value for each row.
    pub fn with_attribute(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = impl Display>,
    ) -> Result<Self> {
        let values = texts(name, values, self.input.rows())?;
        self.attributes.set(name, Cells::Texts(values));
        Ok(self)
    }

    /// The rows, less what its conditions leave out.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// What its numbers stand for.
    pub fn units(&self) -> Units {
        self.units
    }

    /// What an answer calls each coordinate of a position. Contacts and visits have none.
    pub fn axes(&self) -> Vec<String> {
        let dim = match &self.input {
            Input::Points(points) => points.dim,
            Input::Tracks(tracks) => tracks.dim,
            Input::Contacts(_) | Input::Visits(_) => 0,
        };
        let name = |axis: usize| match dim {
            _ if self.input.is_on_earth() => ["longitude", "latitude"][axis].to_owned(),
            ..=3 => ["x", "y", "z"][axis].to_owned(),
            _ => format!("x{}", axis + 1),
        };
        (0..dim).map(name).collect()
    }

    /// What was chosen, assumed or skipped in making it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The pairs of sides that a contact must join.
    pub(crate) fn between(&self) -> &[Sides] {
        self.restriction.as_ref().map_or(&[], |restriction| &restriction.between)
    }

    /// The sets of members, in each of which a result must have one.
    pub(crate) fn with(&self) -> &[Vec<bool>] {
        self.restriction.as_ref().map_or(&[], |restriction| &restriction.with)
    }

    /// The id of a member of a result, or else its number.
    pub fn id(&self, member: usize) -> Cow<'_, str> {
        self.entities.id(member)
    }

    /// The name of a member of a result, or else its id.
    pub fn name(&self, member: usize) -> Cow<'_, str> {
        self.entities.name(member)
    }

    /// A row's value of an attribute, if there is one of that name.
    pub fn attribute(&self, name: &str, row: usize) -> Option<Cow<'_, str>> {
        self.attributes.find(name).map(|column| column.cells.text(row))
    }
}

fn texts(
    name: &str,
    values: impl IntoIterator<Item = impl Display>,
    needed: usize,
) -> Result<Arc<Texts>> {
    let mut texts = Texts::default();
    values.into_iter().try_for_each(|value| texts.push(&value.to_string()))?;
    if texts.len() != needed {
        fail!(LengthMismatch, "{name} has {} values, but {needed} are needed", texts.len());
    }
    Ok(texts.into())
}
