//! The rows of several files, one file after another, under one header.

use std::cell::Cell as Slot;
use std::rc::Rc;

use super::named::within;
use crate::model::{ErrorCode, InputKind, Note, Result};
use crate::read::source::{Cell, Geometry, Place, Row, Source, Visitor};

/// Where a file has the cells of one of the joined columns.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Column(usize),
    /// In its own name.
    Title,
    Nowhere,
}

pub struct Part<'a> {
    pub path: String,
    pub title: String,
    pub source: Box<dyn Source + 'a>,
    /// How many of its rows, empty ones aside, come before the data.
    pub preamble: usize,
    /// How many columns it has.
    pub width: usize,
    /// One for each joined column. Those past the end are nowhere.
    pub origins: Rc<[Origin]>,
    /// Its share of the bytes of all the files.
    pub share: f64,
    /// Lines are counted on from file to file. This many came before it, once it has been reached.
    pub lines_before: Slot<u64>,
}

pub struct Joined<'a> {
    pub parts: Vec<Part<'a>>,
    /// The part whose columns, kind and format stand for all.
    pub lead: usize,
    pub header: Vec<String>,
    /// If not, the columns are only numbered.
    pub has_header: bool,
    pub notes: Vec<Note>,
}

impl Source for Joined<'_> {
    fn format(&self) -> String {
        let own = self.parts[self.lead].source.format();
        let others = self.parts.iter().any(|part| part.source.format() != own);
        match self.parts.len() {
            1 => own,
            files => format!("{files} files: {own}{}", if others { ", and others" } else { "" }),
        }
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut line = 0;
        let mut share_before = 0.0;
        let mut wants_more = true;
        for part in &self.parts {
            let lines_before = line;
            part.lines_before.set(lines_before);
            let mut preamble = part.preamble;
            let is_strict =
                part.source.writes_every_cell() && !part.origins.contains(&Origin::Title);
            let outcome = part.source.scan(&mut |place, row| {
                if row.is_empty() {
                    return Ok(true);
                } else if preamble > 0 {
                    preamble -= 1;
                    return Ok(true);
                }
                line = lines_before + place.line;
                let own = if is_strict { row.len() } else { row.len().max(part.width) };
                let len = (self.header.len() + own).saturating_sub(part.width);
                let joined = JoinedRow { row, part, columns: self.header.len(), len };
                let share = (share_before + place.share * part.share).min(1.0);
                wants_more = visit(Place { line, share }, &joined)?;
                Ok(wants_more)
            });
            outcome.map_err(|error| match error.code() {
                ErrorCode::BadFile => within(&part.path, error),
                _ => error,
            })?;
            if !wants_more {
                break;
            }
            share_before += part.share;
        }
        Ok(())
    }

    fn narrow(&self, used: &[usize]) -> Result<()> {
        self.parts.iter().try_for_each(|part| {
            let own = used.iter().filter_map(|&at| match part.origins.get(at) {
                Some(&Origin::Column(own)) => Some(own),
                _ => None,
            });
            part.source.narrow(&Vec::from_iter(own)).map_err(|error| within(&part.path, error))
        })
    }

    fn widen(&self) {
        self.parts.iter().for_each(|part| part.source.widen());
    }

    fn header(&self) -> Option<&[String]> {
        self.has_header.then_some(&self.header)
    }

    fn writes_every_cell(&self) -> bool {
        true
    }

    fn noun(&self) -> &'static str {
        self.parts[self.lead].source.noun()
    }

    fn locate(&self, line: u64) -> Option<(&str, u64)> {
        let after = self.parts.partition_point(|part| part.lines_before.get() < line);
        let part = &self.parts[after.checked_sub(1)?];
        Some((&part.path, line - part.lines_before.get()))
    }

    fn kind(&self) -> Option<InputKind> {
        self.parts[self.lead].source.kind()
    }

    fn geometry(&self) -> Option<Geometry> {
        self.parts[self.lead].source.geometry()
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }
}

struct JoinedRow<'a> {
    row: &'a dyn Row,
    part: &'a Part<'a>,
    columns: usize,
    /// It has as many cells too many or too few as it has in its file.
    len: usize,
}

impl Row for JoinedRow<'_> {
    fn len(&self) -> usize {
        self.len
    }

    fn get(&self, column: usize) -> Cell<'_> {
        match self.part.origins.get(column) {
            _ if column >= self.columns => self.row.get(self.part.width + column - self.columns),
            Some(&Origin::Column(own)) => self.row.get(own),
            Some(Origin::Title) => Cell::Text(&self.part.title),
            Some(Origin::Nowhere) | None => Cell::Text(""),
        }
    }

    fn is_empty(&self) -> bool {
        false
    }
}
