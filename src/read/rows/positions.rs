//! The position of a row.

use super::draft::Draft;
use super::reader::{Problem, Reader};
use crate::model::wording::quoted;
use crate::model::{MAX_MAGNITUDE, Result, memory};
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::places;
use crate::read::columns::Layout;
use crate::read::source::{Cell, Row};
use crate::read::{Decimal, Reason};

impl Reader<'_> {
    #[inline]
    pub fn read_position(&mut self, row: &dyn Row) -> Result<Option<Problem>> {
        let Draft { coords, dim, metric, .. } = &mut self.draft;
        memory::reserve(coords, *dim)?;
        let filled = coords.len();
        let layout = self.roles.position.layout;
        let is_plain = match layout {
            Layout::Numbers => self.decimal != Some(Decimal::Comma),
            Layout::Angles { steps } => steps == 1.0,
            Layout::Cell { .. } => false,
        };
        for &at in &self.roles.position.coords {
            let cell = row.get(at);
            // Nearly every cell is a plain number, which is spared the tests below.
            if let (Cell::Text(text), true) = (cell, is_plain)
                && let Some(value) = numbers::plain(text)
            {
                coords.push(value);
                continue;
            }
            let before = coords.len();
            let mut put = |value: Option<f64>| coords.push(value.unwrap_or(f64::NAN));
            match (cell, layout) {
                (Cell::Text(text), _) if is_blank(text) => {}
                (Cell::Number(value), _) if value.is_nan() => {}
                (_, Layout::Cell { is_latitude_first }) => {
                    match whole_position(cell, is_latitude_first) {
                        Some(values) => coords.extend(values),
                        None => put(None),
                    }
                }
                (Cell::Number(value), Layout::Angles { steps }) => put(Some(value / steps)),
                (Cell::Text(text), Layout::Angles { steps }) => {
                    put(numbers::degrees(text).map(|angle| angle / steps))
                }
                (Cell::Number(value), _) => put(Some(value)),
                (Cell::Date(_), _) => put(None),
                (Cell::List(values), _) => {
                    values.iter().take(*dim + 1).for_each(|&value| put(Some(value)))
                }
                (Cell::Text(text), _) => match numbers::list(text) {
                    Some(values) => values.take(*dim + 1).for_each(put),
                    None => put(numbers::number(text, self.decimal)?),
                },
            }
            let name = || quoted(&self.header[at]);
            if coords.len() == before {
                let detail = format!("{} is blank", name());
                return Ok(Some(Problem { reason: Reason::NoPosition, detail }));
            }
            if !coords[before..].iter().all(|value| value.abs() <= MAX_MAGNITUDE) {
                let detail = format!("{} is {}", name(), quoted(&cell.text()));
                return Ok(Some(Problem { reason: Reason::ImpossibleCoordinate, detail }));
            }
        }
        let position = &coords[filled..];
        if self.options.skip_origin && position == [0.0, 0.0] {
            let detail = "both coordinates are 0".to_owned();
            return Ok(Some(Problem { reason: Reason::AtOrigin, detail }));
        }
        let objection = match position.len() == *dim {
            true => metric.objection(position),
            false => Some(format!("it does not have the usual {dim} coordinates")),
        };
        Ok(objection.map(|detail| Problem { reason: Reason::ImpossibleCoordinate, detail }))
    }
}

fn whole_position(cell: Cell<'_>, is_latitude_first: bool) -> Option<[f64; 2]> {
    let [first, second] = match cell {
        Cell::List(&[first, second, ..]) => [first, second],
        Cell::Text(text) => match places::parse(text)? {
            places::Place { values, notation: places::Notation::Ordered { .. } } => {
                return Some(values);
            }
            pair => pair.values,
        },
        _ => return None,
    };
    Some(if is_latitude_first { [second, first] } else { [first, second] })
}
