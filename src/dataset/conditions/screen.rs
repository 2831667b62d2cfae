//! Conditions on rows that come a few at a time, as those of a feed do.

use super::area::Locator;
use super::restrict::Conditions;
use super::test::Test;
use crate::dataset::attributes::{Attributes, Cells};
use crate::dataset::lookup::Found;
use crate::model::{InputKind, Result, fail, memory};

/// Which condition a test is part of.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Where,
    Side(usize),
    With,
}

/// What a test is asked of.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    /// No row has had its attribute yet.
    Unknown,
    Rows,
    Entities,
}

struct Question {
    test: Test,
    part: Part,
    subject: Subject,
}

/// How an entity has fared, with a bit for each test.
#[derive(Clone, Copy, Default)]
pub struct Record {
    /// It has had a value that is not blank.
    answered: u64,
    failed: u64,
}

pub struct Screen {
    questions: Vec<Question>,
    locator: Option<Locator>,
    is_contact_list: bool,
}

/// The answers of some rows.
pub struct Screening {
    /// Whether each row passes the tests of rows.
    pub passes: Vec<bool>,
    /// The values for each test of entities, at each end of a row.
    values: Vec<(usize, [Cells; 2])>,
}

impl Screening {
    #[inline]
    pub fn asks_entities(&self) -> bool {
        !self.values.is_empty()
    }
}

impl Screen {
    /// `dim` is 0 for rows that have no position.
    pub fn new(
        conditions: &Conditions,
        kind: InputKind,
        dim: usize,
        is_on_earth: bool,
    ) -> Result<Self> {
        let mut parts = vec![(Part::Where, &conditions.where_), (Part::With, &conditions.with)];
        parts.extend((0..).map(Part::Side).zip(conditions.between.iter().flatten()));
        let questions = Vec::from_iter(parts.into_iter().flat_map(|(part, tests)| {
            tests.iter().cloned().map(move |test| Question {
                test,
                part,
                subject: Subject::Unknown,
            })
        }));
        if questions.len() > u64::BITS as usize {
            fail!(Limit, "a feed takes at most {} tests; join some in lists", u64::BITS);
        }
        if conditions.area.is_some() && dim < 2 {
            fail!(BadArgument, "an area needs rows with at least two coordinates; leave it out");
        }
        let locator = conditions.area.as_ref().map(|area| area.locator(is_on_earth)).transpose()?;
        Ok(Self { questions, locator, is_contact_list: kind == InputKind::Contacts })
    }

    /// `ids` gives the ids at each end of the rows. An attribute that earlier rows had is blank in
    /// rows that lack it.
    pub fn screen(
        &mut self,
        rows: usize,
        attributes: &Attributes,
        ids: &dyn Fn() -> Result<[Cells; 2]>,
    ) -> Result<Screening> {
        let mut screening = Screening { passes: memory::filled(true, rows)?, values: Vec::new() };
        for (number, Question { test, part, subject }) in self.questions.iter_mut().enumerate() {
            let name = test.column();
            let found = match attributes.locate(name, self.is_contact_list) {
                Ok(found) => found,
                Err(error) if *subject == Subject::Unknown => return Err(error),
                Err(_) if *subject == Subject::Rows && !test.passes("") => {
                    screening.passes.fill(false);
                    continue;
                }
                Err(_) => continue,
            };
            match found {
                Found::Rows(cells) if *part == Part::Where => {
                    *subject = Subject::Rows;
                    let marks = screening.passes.iter_mut().zip(test.passing(cells)?);
                    marks.for_each(|(passes, mark)| *passes &= mark);
                    continue;
                }
                Found::Ids => screening.values.push((number, ids()?)),
                found => {
                    let ends = found.of_ends(name, self.is_contact_list)?;
                    screening.values.push((number, ends.map(Cells::clone)));
                }
            }
            *subject = Subject::Entities;
        }
        Ok(screening)
    }

    pub fn is_in_area(&self, position: &[f64]) -> bool {
        self.locator.as_ref().is_none_or(|locator| locator.contains(position))
    }

    /// The record of an entity whose attributes are all blank.
    pub fn blank_record(&self) -> Record {
        Record { answered: 0, failed: self.mask(|question| !question.test.passes("")) }
    }

    /// Answers from one end of a row the tests for which its entity has had no value. Returns true
    /// if there were any.
    #[inline]
    pub fn answer(
        &self,
        record: &mut Record,
        screening: &Screening,
        row: usize,
        end: usize,
    ) -> bool {
        let before = record.answered;
        for (number, ends) in &screening.values {
            let bit = 1 << number;
            if record.answered & bit == 0 {
                let passes = self.questions[*number].test.passes(&ends[end].text(row));
                record.failed = if passes { record.failed & !bit } else { record.failed | bit };
                record.answered |= if ends[end].is_blank(row) { 0 } else { bit };
            }
        }
        record.answered != before || before == 0
    }

    fn mask(&self, is_chosen: impl Fn(&Question) -> bool) -> u64 {
        let chosen = self.questions.iter().enumerate().filter(|(_, question)| is_chosen(question));
        chosen.map(|(number, _)| 1 << number).sum()
    }

    fn passes(&self, record: Record, part: Part) -> bool {
        let is_asked = |own: &Question| own.part == part && own.subject != Subject::Rows;
        record.failed == 0 || record.failed & self.mask(is_asked) == 0
    }

    /// Whether an entity passes those tests of `where` that are not of rows.
    #[inline]
    pub fn counts(&self, record: Record) -> bool {
        self.passes(record, Part::Where)
    }

    /// Whether it passes each side of `between`.
    pub fn sides(&self, record: Record) -> [bool; 2] {
        [0, 1].map(|side| self.passes(record, Part::Side(side)))
    }

    /// Whether it passes `with`.
    pub fn is_wanted(&self, record: Record) -> bool {
        self.passes(record, Part::With)
    }
}
