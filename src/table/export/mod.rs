//! Results as files. An [`Exporter`] writes a piece at a time, so no export is ever in memory.

pub mod csv;
mod graphml;
mod json;

use std::borrow::Cow;
use std::str::FromStr;

use super::numbers::without_noise;
use super::{Table, times};
use crate::model::{Batch, Error, Group, Metric, Number, Pattern, Points, Result, fail};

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

/// What the rows are called.
pub trait Labels: Sync {
    fn id(&self, row: usize) -> &str;

    fn name(&self, row: usize) -> &str;

    /// The start and the end as a file wrote them, or blanks.
    fn time_texts(&self, _row: usize) -> [&str; 2] {
        ["", ""]
    }
}

impl Labels for Table {
    fn id(&self, row: usize) -> &str {
        self.id(row)
    }

    fn name(&self, row: usize) -> &str {
        self.name(row)
    }

    fn time_texts(&self, row: usize) -> [&str; 2] {
        self.time_texts(row)
    }
}

/// The data that results refer to.
pub struct Subject {
    pub points: Points,
    pub labels: Box<dyn Labels>,
    pub metric: Metric,
    pub has_dates: bool,
    /// The size of the unit in which durabilities are written.
    pub unit: f64,
}

/// Writes the results of one query: [`open`](Self::open), then each batch,
/// [`join`](Self::join)ed in order, then
/// [`close`](Self::close).
pub struct Exporter {
    subject: Subject,
    format: Format,
    pattern: Pattern,
    /// For the formats that list points, the rows that remain once ids are merged.
    rows: Vec<u32>,
    /// How many of those have been written; nothing before the heading is.
    opened: Option<usize>,
    is_first: bool,
}

impl Exporter {
    pub fn new(mut subject: Subject, format: Format, mut pattern: Pattern) -> Result<Self> {
        if format == Format::GeoJson && !subject.is_geographic() {
            fail!(BadArgument, "GeoJSON needs latitudes and longitudes; use csv or jsonl");
        }
        if format == Format::GraphMl && pattern.arity() > 2 {
            pattern = Pattern::Edge;
        }
        let has_points = matches!(format, Format::GraphMl | Format::Counts);
        let rows = if has_points { subject.points.merge(&subject.metric)?.0 } else { Vec::new() };
        Ok(Self { subject, format, pattern, rows, opened: None, is_first: true })
    }

    /// The pattern whose results are to be written, unless only their counts are. The durable
    /// graph of any larger pattern is made of edges.
    pub fn listed(&self) -> Option<Pattern> {
        (self.format != Format::Counts).then_some(self.pattern)
    }

    /// Writes some of what precedes the results. Returns true when all of that is written.
    /// `counts`, by row, are needed if nothing is [`listed`](Self::listed).
    pub fn open(&mut self, counts: &[f64], out: &mut String) -> bool {
        let subject = &self.subject;
        let from = self.opened.unwrap_or(0);
        match self.format {
            _ if self.opened.is_some() => {}
            Format::Csv => csv::heading(self.pattern.arity(), out),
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

impl Subject {
    fn is_geographic(&self) -> bool {
        matches!(self.metric, Metric::Haversine)
    }

    /// What the coordinates are called, if they are few enough to be worth writing.
    fn axes(&self) -> &'static [&'static str] {
        match self.points.dim {
            _ if self.is_geographic() => &["longitude", "latitude"],
            dim => ["x", "y", "z"].get(..dim).unwrap_or_default(),
        }
    }

    fn time(&self, time: f64) -> String {
        times::show(time, self.has_dates)
    }

    /// The start and the end as a member's row wrote them, where one did.
    fn written_times(&self, group: &Group<'_>) -> [Cow<'_, str>; 2] {
        let Points { starts, ends, .. } = &self.points;
        [(0, starts, group.start), (1, ends, group.end)].map(|(side, times, time)| {
            let rows = group.members.iter().map(|&row| row as usize);
            let mut texts =
                rows.filter(|&row| times[row] == time).map(|row| self.labels.time_texts(row)[side]);
            texts
                .find(|text| !times::is_open(text))
                .map_or_else(|| self.time(time).into(), Cow::from)
        })
    }

    fn durability(&self, group: &Group<'_>) -> Number {
        Number(without_noise(group.durability, group.start.abs().max(group.end.abs())) / self.unit)
    }
}
