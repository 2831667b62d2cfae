//! Finds an attribute by its name, for each row or for each member.

use super::attributes::{Attributes, Cells, lower_case};
use super::input::Input;
use super::owner::Dataset;
use crate::model::{Result, Texts, fail, memory};

/// How many columns an error lists.
const MOST_LISTED: usize = 40;

/// Where the values of an attribute are.
pub enum Found<'a> {
    Ids,
    Rows(&'a Cells),
    /// In a contact list, those of each row's source and those of its target.
    Ends([&'a Cells; 2]),
}

impl<'a> Found<'a> {
    /// The values at each end of the rows, from which entities get theirs.
    pub fn of_ends(self, name: &str, is_contact_list: bool) -> Result<[&'a Cells; 2]> {
        match self {
            Self::Ends(ends) => Ok(ends),
            Self::Rows(cells) if !is_contact_list => Ok([cells; 2]),
            Self::Rows(_) | Self::Ids => fail!(
                BadArgument,
                "{name:?} is an attribute of contacts, and not of their entities; give those theirs \
                 in a pair of columns, such as class_a and class_b, or in a table of entities"
            ),
        }
    }
}

impl Attributes {
    fn names(&self, is_contact_list: bool) -> Vec<String> {
        let mut names = vec!["id".to_owned()];
        if is_contact_list {
            names.extend(self.pairs().into_iter().map(|(name, _)| name));
        }
        let columns = self.columns.iter().map(|column| column.name.clone());
        names.extend(columns.filter(|name| name != "id"));
        names
    }

    pub(super) fn locate(&self, name: &str, is_contact_list: bool) -> Result<Found<'_>> {
        let column = self.find(name);
        // A file's own column "id" may not be the one that tells its entities apart.
        if name == "id" || (column.is_none() && self.is_id(name)) {
            return Ok(Found::Ids);
        }
        if is_contact_list
            && column.is_none()
            && let Some((_, ends)) =
                self.pairs().into_iter().find(|(own, _)| *own == lower_case(name))
        {
            return Ok(Found::Ends(ends.map(|end| &end.cells)));
        }
        let Some(column) = column else {
            let names = self.names(is_contact_list);
            let listed =
                Vec::from_iter(names.iter().take(MOST_LISTED).map(|name| format!("{name:?}")));
            let more = if names.len() > MOST_LISTED { " and more" } else { "" };
            fail!(BadArgument, "there is no attribute {name:?}; use {}{more}", listed.join(", "));
        };
        Ok(Found::Rows(&column.cells))
    }
}

impl Dataset {
    /// The names that a test may use.
    pub fn attribute_names(&self) -> Vec<String> {
        self.attributes.names(self.is_contact_list())
    }

    /// An attribute of each member: its entity's first value that is not blank. The rows of points
    /// that share an id are one entity.
    pub fn entity_attribute(&self, name: &str) -> Result<Vec<String>> {
        let cells = self.member_cells(name)?;
        memory::collect((0..cells.len()).map(|member| cells.text(member).into_owned()))
    }

    /// The input before any conditions, to which the attributes belong.
    pub(crate) fn whole_input(&self) -> &Input {
        self.restriction.as_ref().map_or(&self.input, |restriction| &restriction.whole)
    }

    fn is_contact_list(&self) -> bool {
        matches!(self.input, Input::Contacts(_))
    }

    fn find(&self, name: &str) -> Result<Found<'_>> {
        self.attributes.locate(name, self.is_contact_list())
    }

    /// An attribute of each row, unless it is one of entities.
    pub(super) fn row_cells(&self, name: &str) -> Result<Option<Cells>> {
        Ok(match self.find(name)? {
            Found::Rows(cells) => Some(cells.clone()),
            Found::Ids | Found::Ends(_) => None,
        })
    }

    pub(super) fn member_cells(&self, name: &str) -> Result<Cells> {
        let input = self.whole_input();
        let ends = match self.find(name)? {
            Found::Ids if self.entities.ids.len() > 0 => {
                return Ok(Cells::Texts(self.entities.ids.clone()));
            }
            Found::Ids => {
                let numbers = (0..input.members()).map(|member| member as f64);
                return Ok(Cells::Numbers(memory::collect(numbers)?.into()));
            }
            found => found.of_ends(name, self.is_contact_list())?,
        };

        // For each entity, the least of these keys is that of its first value that is not blank.
        let key = |row: usize, end: usize| (ends[end].is_blank(row), row as u32, end as u8);
        let none = (true, u32::MAX, 0);
        let mut firsts = memory::filled(none, input.members())?;
        let entity_of = |member: usize| match input {
            Input::Points(points) => points.entities.get(member).map_or(member, |&e| e as usize),
            _ => member,
        };
        input.each_row(&mut |row, end, member| {
            let first = &mut firsts[entity_of(member)];
            if *first > (false, row as u32, end as u8) {
                *first = key(row, end).min(*first);
            }
        });
        let mut texts = Texts::default();
        for member in 0..input.members() {
            match firsts[entity_of(member)] {
                first if first == none => texts.push("")?,
                (_, row, end) => texts.push(&ends[end as usize].text(row as usize))?,
            }
        }
        Ok(Cells::Texts(texts.into()))
    }
}
