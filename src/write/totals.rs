//! Totals as the text of a file.

use super::options::{ExportOptions, Format};
use super::sheet::Sheet;
use super::subject::Subject;
use super::{csv, graphml, json};
use crate::dataset::{Dataset, Entities};
use crate::model::{InputKind, Result, Size, Texts, fail, memory};
use crate::totals::Totals;

/// How many nodes or totals go into one piece.
const RUN: usize = 8192;

/// The pieces of a file's text, from [`Totals::export`].
pub struct TotalsExport {
    subject: Subject,
    format: Format,
    sheet: Sheet,
    /// The members that GraphML declares.
    nodes: Vec<u32>,
    /// The next line: 0 is the heading, and then come the nodes, the totals and the closing.
    line: usize,
}

impl Totals {
    /// The totals as CSV or JSON Lines, or those of pairs as GraphML with one weighted edge for
    /// each pair. Columns name their units, and are rounded to what the data can tell. `dataset`
    /// is that of the graph that gave them.
    ///
    /// ```
    /// # use perdure::*;
    /// let graph = Graph::from_contacts(Contacts::new(["a"], ["b"], vec![1.0], vec![4.0])?);
    /// let totals = graph.totals(&Query::for_contacts(0.0).pattern(Pattern::Edge), &Default::default())?;
    /// let csv: String = totals.export(graph.dataset(), &ExportOptions::default())?.collect();
    /// assert_eq!(csv, "id1,id2,meetings,total,longest,first,last,observed,share\na,b,1,3,3,1,4,,\n");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn export(mut self, dataset: &Dataset, options: &ExportOptions) -> Result<TotalsExport> {
        self.check(dataset)?;
        self.check_export(options)?;
        let format = options.format;
        let is_graph = format == Format::GraphMl;
        let mut subject = Subject::new(dataset, &ExportOptions { tidy: true, ..options.clone() })?;
        let mut members = dataset.input.members();
        // A graph has one edge for a pair, so its periods are added up.
        let drops_periods = is_graph && self.period.take().is_some();
        let mut sheet = if let Some(attribute) = &options.by {
            let sums = self.by(dataset, attribute)?;
            let ids = sums.categories.iter().map(|id| if id.is_empty() { "(blank)" } else { id });
            let ids = Texts::collect(ids)?;
            members = ids.len();
            subject.dataset.entities = Entities { ids: ids.into(), ..Entities::default() };
            subject.label = attribute.clone();
            let parts = if drops_periods { "pair_periods" } else { "pairs" };
            Sheet::of_categories(&subject, sums, parts)?
        } else if drops_periods {
            Sheet::of_categories(&subject, self.add_up(&|member| member)?, "periods")?
        } else {
            Sheet::of_totals(&subject, self)?
        };
        let mut nodes = Vec::new();
        if is_graph {
            sheet.add_weights()?;
            let mut has_edge = memory::filled(false, members)?;
            sheet.members.iter().for_each(|&member| has_edge[member as usize] = true);
            // A row of points that has no edge may only repeat the id of another.
            let lists_all = options.by.is_some() || dataset.input.kind() != InputKind::Points;
            let is_node = |&member: &u32| lists_all || has_edge[member as usize];
            nodes = memory::collect((0..members as u32).filter(is_node))?;
        }
        Ok(TotalsExport { subject, format, sheet, nodes, line: 0 })
    }

    fn check_export(&self, options: &ExportOptions) -> Result<()> {
        let is_graph = options.format == Format::GraphMl;
        if !is_graph && !matches!(options.format, Format::Csv | Format::JsonLines) {
            fail!(BadArgument, "totals are written as csv, jsonl or graphml");
        }
        if options.describe || options.top.is_some() {
            fail!(BadArgument, "describe and top are for meetings, and these are totals");
        }
        if is_graph && self.arity != 2 {
            fail!(BadArgument, "graphml needs the totals of pairs; use the pattern edge");
        }
        if is_graph && self.period.is_some() && self.p.is_some() {
            fail!(
                BadArgument,
                "graphml has one edge for all of a pair's periods, and so no place for their \
                 shuffles; use csv or jsonl, or leave out per"
            );
        }
        let names_members = options.with_names || !options.with_attributes.is_empty();
        if options.by.is_some() && (names_members || self.p.is_some()) {
            fail!(
                BadArgument,
                "by gives a row for each two values and not for each pair, so it takes no names, \
                 attributes or shuffles"
            );
        }
        Ok(())
    }
}

impl TotalsExport {
    /// How much has been written, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.line as f64 / self.lines() as f64
    }

    fn lines(&self) -> usize {
        self.nodes.len() + self.sheet.len() + 2
    }

    fn heading(&self, out: &mut String) {
        let Self { subject, sheet, .. } = self;
        match self.format {
            Format::Csv => {
                let arity = sheet.arity;
                let size = if arity == 0 { Size::AtLeast(2) } else { Size::Fixed(arity) };
                csv::labels_heading(subject, size, out);
                let names = Vec::from_iter(sheet.columns.iter().map(|column| column.name.as_str()));
                out.extend([&names.join(","), "\n"]);
            }
            Format::GraphMl => {
                graphml::open_keys(out);
                graphml::close_keys(subject, &sheet.columns, out);
            }
            _ => {}
        }
    }

    fn total(&self, at: usize, out: &mut String) {
        let Self { subject, sheet, .. } = self;
        let members = sheet.members_of(at);
        let values = sheet.values_of(at);
        match self.format {
            Format::Csv if sheet.arity == 0 => {
                let mut rest = String::new();
                csv::end_row(subject, &sheet.columns, &values, &mut rest);
                csv::members(subject, at as u64 + 1, members, &rest, out);
            }
            Format::Csv => {
                csv::labels(subject, members, out);
                csv::end_row(subject, &sheet.columns, &values, out);
            }
            Format::GraphMl => {
                graphml::open_edge(members, out);
                graphml::close_edge(subject, &sheet.columns, &values, out);
            }
            _ => {
                json::open_object(subject, members, out);
                json::close_object(subject, &sheet.columns, &values, out);
                out.push('\n');
            }
        }
    }
}

impl Iterator for TotalsExport {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let lines = self.line..self.lines().min(self.line + RUN);
        self.line = lines.end;
        let first_total = 1 + self.nodes.len();
        let mut text = String::new();
        for line in lines.clone() {
            if line == 0 {
                self.heading(&mut text);
            } else if line < first_total {
                graphml::node(&self.subject, self.nodes[line - 1] as usize, None, &mut text);
            } else if line < first_total + self.sheet.len() {
                self.total(line - first_total, &mut text);
            } else if self.format == Format::GraphMl {
                text.push_str(graphml::CLOSING);
            }
        }
        (!lines.is_empty()).then_some(text)
    }
}
