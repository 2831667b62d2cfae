//! The text of an export, for results that come from elsewhere.

use std::sync::atomic::{AtomicU64, Ordering};

use super::options::{ExportOptions, Format};
use super::subject::Subject;
use super::{csv, graphml, json};
use crate::dataset::Dataset;
use crate::describe::Describer;
use crate::model::{Batch, Meeting, Pattern, Result, Size, fail};

/// How many members go into one piece.
const RUN: usize = 8192;

/// Writes the results of one query: [`open`](Self::open), then each batch,
/// [`join`](Self::join)ed in order, then
/// [`close`](Self::close).
pub struct Exporter {
    subject: Subject,
    describer: Option<Describer>,
    format: Format,
    pattern: Pattern,
    /// For the formats that list members, the lifespan of each.
    lifespans: Vec<[f64; 2]>,
    /// How many of those have been written; nothing before the heading is.
    opened: Option<usize>,
    is_first: bool,
    /// How many groups have been numbered.
    groups: AtomicU64,
}

impl Exporter {
    pub fn new(dataset: &Dataset, mut pattern: Pattern, options: &ExportOptions) -> Result<Self> {
        let format = options.format;
        let subject = Subject::new(dataset, options)?;
        if options.by.is_some() {
            fail!(BadArgument, "by adds up totals, and these are meetings; leave it out");
        }
        if options.describe && format == Format::Counts {
            fail!(BadArgument, "counts has no meetings to describe; use csv, jsonl or geojson");
        }
        if format == Format::GeoJson && !dataset.input.is_on_earth() {
            fail!(BadArgument, "GeoJSON needs latitudes and longitudes; use csv or jsonl");
        }
        if format == Format::GraphMl && pattern.size() != Size::Fixed(2) {
            pattern = Pattern::Edge;
        }
        let lists_members = matches!(format, Format::GraphMl | Format::Counts);
        Ok(Self {
            subject,
            describer: options.describe.then(|| Describer::new(&dataset.input)).transpose()?,
            format,
            pattern,
            lifespans: if lists_members { dataset.input.lifespans()? } else { Vec::new() },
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
        self.format == Format::Csv && matches!(self.pattern.size(), Size::AtLeast(_))
    }

    /// Writes some of what precedes the results. Returns true when all of that is written.
    /// `counts`, by member, are needed if nothing is [`listed`](Self::listed).
    pub fn open(&mut self, counts: &[f64], out: &mut String) -> bool {
        let subject = &self.subject;
        let from = self.opened.unwrap_or(0);
        match self.format {
            _ if self.opened.is_some() => {}
            Format::Csv => csv::heading(subject, self.pattern.size(), out),
            Format::JsonLines => {}
            Format::GeoJson => out.push_str(json::OPENING),
            Format::GraphMl => graphml::heading(subject, out),
            Format::Counts => csv::counts_heading(subject, out),
        }
        let to = self.lifespans.len().min(from + RUN);
        for (member, &lifespan @ [start, end]) in (from..).zip(&self.lifespans[from..to]) {
            match self.format {
                _ if end < start => {}
                Format::GraphMl => graphml::node(subject, member, Some(lifespan), out),
                _ => csv::member_count(subject, member, lifespan, counts[member], out),
            }
        }
        self.opened = Some(to);
        to == self.lifespans.len()
    }

    pub fn batch(&self, batch: &Batch, out: &mut String) -> Result<()> {
        batch.iter().try_for_each(|meeting| self.result(&meeting, out))
    }

    pub fn result(&self, meeting: &Meeting<'_>, out: &mut String) -> Result<()> {
        let described = &match &self.describer {
            Some(describer) => Subject::values_of(describer.describe(meeting, &mut 0)?),
            None => Vec::new(),
        };
        let subject = &self.subject;
        match self.format {
            Format::Csv if self.numbers_results() => {
                let number = self.groups.fetch_add(1, Ordering::Relaxed) + 1;
                let mut rest = String::new();
                csv::lifespan(subject, meeting, described, &mut rest);
                csv::members(subject, number, meeting.members, &rest, out);
            }
            Format::Csv => csv::result(subject, meeting, described, out),
            Format::JsonLines => json::line(subject, meeting, described, out),
            Format::GeoJson => {
                out.push_str(",\n");
                json::feature(subject, self.pattern, meeting, described, out);
            }
            Format::GraphMl => graphml::edge(subject, meeting, described, out),
            Format::Counts => {}
        }
        Ok(())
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
