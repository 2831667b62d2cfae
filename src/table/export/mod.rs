//! Results as files. An [`Exporter`] writes a piece at a time, so no export is ever in memory.

pub mod csv;
mod geometry;
mod graphml;
mod json;
mod subject;

use std::str::FromStr;
use std::sync::atomic::{AtomicU64, Ordering};

#[cfg(feature = "wasm-table")]
pub use subject::Labels;
pub use subject::{Members, Subject};

use crate::model::{Batch, Error, Group, Pattern, Result, STEPS_IN_A_GAP, Tracks, fail, memory};

/// How many points go into one piece.
const RUN: usize = 8192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Csv,
    JsonLines,
    GeoJson,
    /// The durable graph.
    GraphMl,
    /// CSV with each point and the number of results that it is in.
    Counts,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text {
            "csv" => Self::Csv,
            "jsonl" => Self::JsonLines,
            "geojson" => Self::GeoJson,
            "graphml" => Self::GraphMl,
            "counts" => Self::Counts,
            _ => fail!(
                BadArgument,
                "unknown format {text:?}; use csv, jsonl, geojson, graphml or counts"
            ),
        })
    }
}

/// Writes the results of one query: [`open`](Self::open), then each batch,
/// [`join`](Self::join)ed in order, then
/// [`close`](Self::close).
pub struct Exporter {
    subject: Subject,
    format: Format,
    pattern: Pattern,
    /// For the formats that list members: the entities, or the rows that remain once ids are merged.
    rows: Vec<u32>,
    /// How many of those have been written; nothing before the heading is.
    opened: Option<usize>,
    is_first: bool,
    /// How many groups have been numbered.
    groups: AtomicU64,
}

impl Exporter {
    pub fn new(mut subject: Subject, format: Format, mut pattern: Pattern) -> Result<Self> {
        if format == Format::GeoJson && !subject.is_geographic() {
            fail!(BadArgument, "GeoJSON needs latitudes and longitudes; use csv or jsonl");
        }
        if format == Format::GraphMl && pattern.arity() != 2 {
            pattern = Pattern::Edge;
        }
        if let Members::Tracks(tracks @ Tracks { max_gap: None, .. }) = &mut subject.members {
            tracks.max_gap = Some(STEPS_IN_A_GAP * tracks.median_step()?);
        }
        let has_points = matches!(format, Format::GraphMl | Format::Counts);
        let rows = match &mut subject.members {
            _ if !has_points => Vec::new(),
            Members::Points(points) => points.merge(&subject.metric)?.0,
            Members::Tracks(tracks) => memory::collect(0..tracks.entities() as u32)?,
            // An id that was only ever in contact with itself has no life.
            Members::Contacts(lives) => memory::collect(
                (0..lives.len() as u32).filter(|&at| lives[at as usize][0].is_finite()),
            )?,
        };
        Ok(Self {
            subject,
            format,
            pattern,
            rows,
            opened: None,
            is_first: true,
            groups: AtomicU64::new(0),
        })
    }

    /// The pattern whose results are to be written, unless only their counts are. The durable
    /// graph of any larger pattern is made of edges.
    pub fn listed(&self) -> Option<Pattern> {
        (self.format != Format::Counts).then_some(self.pattern)
    }

    /// Whether results are numbered as they are written, which must then be in order.
    pub fn numbers_results(&self) -> bool {
        self.format == Format::Csv && self.pattern.arity() == 0
    }

    /// Writes some of what precedes the results. Returns true when all of that is written.
    /// `counts`, by row, are needed if nothing is [`listed`](Self::listed).
    pub fn open(&mut self, counts: &[f64], out: &mut String) -> bool {
        let subject = &self.subject;
        let from = self.opened.unwrap_or(0);
        match self.format {
            _ if self.opened.is_some() => {}
            Format::Csv => csv::heading(subject, self.pattern.arity(), out),
            Format::JsonLines => {}
            Format::GeoJson => out.push_str(json::OPENING),
            Format::GraphMl => graphml::heading(subject, out),
            Format::Counts => csv::counts_heading(subject, out),
        }
        let to = self.rows.len().min(from + RUN);
        for row in self.rows[from..to].iter().map(|&row| row as usize) {
            match self.format {
                Format::GraphMl => graphml::node(subject, row, out),
                _ => csv::point(subject, row, counts[row], out),
            }
        }
        self.opened = Some(to);
        to == self.rows.len()
    }

    pub fn batch(&self, batch: &Batch, out: &mut String) {
        for group in batch.iter() {
            self.result(&group, out);
        }
    }

    pub fn result(&self, group: &Group<'_>, out: &mut String) {
        match self.format {
            Format::Csv if self.numbers_results() => {
                let number = self.groups.fetch_add(1, Ordering::Relaxed) + 1;
                csv::members(&self.subject, number, group, out);
            }
            Format::Csv => csv::result(&self.subject, group, out),
            Format::JsonLines => json::line(&self.subject, group, out),
            Format::GeoJson => {
                out.push_str(",\n");
                json::feature(&self.subject, self.pattern, group, out);
            }
            Format::GraphMl => graphml::edge(&self.subject, group, out),
            Format::Counts => {}
        }
    }

    /// Fits some results, which may have been written on another thread, to those before them.
    pub fn join(&mut self, results: &mut String) {
        if self.format == Format::GeoJson
            && !results.is_empty()
            && std::mem::take(&mut self.is_first)
        {
            results.remove(0);
        }
    }

    pub fn close(&self, out: &mut String) {
        match self.format {
            Format::GeoJson => out.push_str(json::CLOSING),
            Format::GraphMl => out.push_str(graphml::CLOSING),
            _ => {}
        }
    }
}
