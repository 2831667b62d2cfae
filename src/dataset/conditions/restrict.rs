//! What a caller may ask to count, and the data set that is left.

use std::sync::Arc;

use super::area::Area;
use super::legs;
use super::test::Test;
use crate::dataset::input::Input;
use crate::dataset::owner::Dataset;
use crate::dataset::restriction::Restriction;
use crate::model::{InputKind, Note, Points, Result, Sides, Speeds, fail, memory, note};

/// What counts, for [`Graph::restrict`](crate::Graph::restrict). Where a list of tests is taken, all
/// of them must pass.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Conditions {
    /// Only rows that pass count. On a contact list, a test of entities must pass at both ends.
    pub where_: Vec<Test>,
    /// Only rows inside it, or on its border, count.
    pub area: Option<Area>,
    /// For tracks: slower legs do not count. It is in the data's own units, as
    /// [`Units::speed`](crate::Units::speed) gives it.
    pub min_speed: Option<f64>,
    /// For tracks: spikes are dropped, and faster legs do not count.
    pub max_speed: Option<f64>,
    /// A contact counts only if one of its entities passes the first, and the other the second.
    pub between: Option<[Vec<Test>; 2]>,
    /// A result counts only if one of its members passes. It changes no result.
    pub with: Vec<Test>,
}

impl Conditions {
    pub(crate) fn speeds(&self, kind: InputKind) -> Result<Speeds> {
        Speeds { min: self.min_speed, max: self.max_speed }.checked(kind)
    }
}

impl Dataset {
    /// The same entities under some conditions, as well as those that it is under already.
    pub fn restrict(&self, conditions: &Conditions) -> Result<Self> {
        let mut restriction = match &self.restriction {
            Some(earlier) => Restriction::clone(earlier),
            None => Restriction {
                whole: self.input.clone(),
                rows: None,
                speeds: Speeds::default(),
                between: Vec::new(),
                with: Vec::new(),
                notes: self.notes.clone(),
            },
        };
        restriction.add(self, conditions)?;
        let Restriction { whole, rows, speeds, .. } = &restriction;
        let mut notes = restriction.notes.clone();
        let input = match (whole, rows) {
            (Input::Tracks(tracks), rows) if rows.is_some() || speeds.is_bounded() => {
                legs::restrict(tracks, rows.as_deref(), *speeds, &mut notes)?.into()
            }
            (Input::Points(points), Some(rows)) => points.keeping(rows)?.into(),
            (Input::Contacts(contacts), Some(rows)) => contacts.keeping(rows)?.into(),
            (Input::Visits(visits), Some(rows)) => visits.keeping(rows)?.into(),
            (Input::Tracks(_), _) | (_, None) => whole.clone(),
        };
        Ok(Self { input, notes, restriction: Some(Arc::new(restriction)), ..self.clone() })
    }

    /// The members that pass all of some tests.
    fn members_passing(&self, tests: &[Test], notes: &mut Vec<Note>) -> Result<Vec<bool>> {
        let mut marks = memory::filled(true, self.input.members())?;
        for test in tests {
            and(&mut marks, &test.marks(&self.member_cells(test.column())?, notes)?);
        }
        Ok(marks)
    }
}

impl Restriction {
    /// `dataset` has the attributes.
    fn add(&mut self, dataset: &Dataset, conditions: &Conditions) -> Result<()> {
        let input = self.whole.clone();
        self.speeds = self.speeds.and(conditions.speeds(input.kind())?);
        for test in &conditions.where_ {
            let marks = match dataset.row_cells(test.column())? {
                Some(cells) => test.marks(&cells, &mut self.notes)?,
                None => {
                    let tests = std::slice::from_ref(test);
                    input.rows_of(&dataset.members_passing(tests, &mut self.notes)?)?
                }
            };
            self.keep(marks);
        }
        if let Some(area) = &conditions.area {
            let marks = rows_in(&input, area)?;
            if !marks.is_empty() && !marks.contains(&true) {
                let hint = if input.is_on_earth() { " Longitudes come first." } else { "" };
                self.notes.push(note!(NothingPasses, "No row lies in the area.{hint}"));
            }
            self.keep(marks);
        }
        if let Some([first, second]) = &conditions.between {
            let first = dataset.members_passing(first, &mut self.notes)?;
            self.between.push(Sides([first, dataset.members_passing(second, &mut self.notes)?]));
        }
        if !conditions.with.is_empty() {
            self.with.push(dataset.members_passing(&conditions.with, &mut self.notes)?);
        }
        Ok(())
    }

    fn keep(&mut self, marks: Vec<bool>) {
        match &mut self.rows {
            Some(rows) => and(rows, &marks),
            None => self.rows = Some(marks),
        }
    }
}

fn rows_in(input: &Input, area: &Area) -> Result<Vec<bool>> {
    let mut marks = memory::filled(false, input.rows())?;
    let locator = area.locator(input.is_on_earth())?;
    match input {
        Input::Points(points @ Points { dim: 2.., .. }) => {
            for (row, mark) in marks.iter_mut().enumerate() {
                *mark = locator.contains(points.position(row));
            }
        }
        Input::Tracks(tracks) if tracks.dim >= 2 => {
            for fix in 0..tracks.times.len() {
                marks[tracks.order.row_of(fix)] = locator.contains(tracks.position(fix));
            }
        }
        _ => fail!(BadArgument, "an area needs rows with at least two coordinates; leave it out"),
    }
    Ok(marks)
}

fn and(marks: &mut [bool], others: &[bool]) {
    marks.iter_mut().zip(others).for_each(|(mark, &other)| *mark &= other);
}
