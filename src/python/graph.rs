//! A graph, and the account of the table that it was read from.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use perdure::{Batch, Note, Spelling, Table, ViewOptions};
use pyo3::prelude::*;

use super::answers::Rows;
use super::arguments::{ConditionArguments, ExportArguments, QueryArguments, TotalsArguments};
use super::failure::{Outcome, option_name, refusal};
use super::patience::{Patience, detached};
use super::units::Units;
use super::view::View;

/// A data frame with more members than this would take some gigabytes.
const MOST_LISTED: usize = 100_000_000;

/// A message, a code, a level and an option.
pub type NoteFields = (String, &'static str, &'static str, Option<String>);

pub fn note_fields(note: &Note) -> NoteFields {
    let message = note.message(Spelling::SnakeCase);
    (message, note.code().as_str(), note.level().as_str(), option_name(note.option()))
}

#[pyclass(frozen)]
pub struct Graph {
    pub graph: perdure::Graph,
    pub table: Arc<Table>,
}

type Progress<'a, 'py> = &'a Bound<'py, PyAny>;

#[pymethods]
impl Graph {
    fn kind(&self) -> &'static str {
        self.table.kind().as_str()
    }

    fn units(&self) -> Units {
        Units(self.graph.dataset().units())
    }

    fn metric(&self) -> String {
        self.table.metric().to_string()
    }

    fn notes(&self) -> Vec<NoteFields> {
        self.graph.note_details().iter().map(note_fields).collect()
    }

    /// The columns that have each role.
    fn columns(&self) -> BTreeMap<&'static str, Vec<String>> {
        let columns = self.table.columns().clone();
        let roles = [
            ("coords", columns.coords),
            ("start", columns.start_parts),
            ("end", columns.end_parts),
            ("duration", columns.duration.into_iter().collect()),
            ("time", columns.time.into_iter().collect()),
            ("id", columns.id_parts),
            ("name", columns.name.into_iter().collect()),
            ("source", columns.source.into_iter().collect()),
            ("target", columns.target.into_iter().collect()),
            ("place", columns.place.into_iter().collect()),
        ];
        roles.into_iter().filter(|(_, names)| !names.is_empty()).collect()
    }

    /// The line, the id, the reason and the detail of each.
    fn skipped(&self) -> Vec<(u64, &str, &str, &str)> {
        let rows = self.table.skipped().iter();
        rows.map(|row| (row.line, &*row.id, row.reason.code(), &*row.detail)).collect()
    }

    fn ids(&self) -> Vec<String> {
        self.of_each_member(|dataset, member| dataset.id(member).into_owned())
    }

    fn names(&self) -> Vec<String> {
        self.of_each_member(|dataset, member| dataset.name(member).into_owned())
    }

    fn attribute(&self, name: &str) -> Outcome<Vec<String>> {
        Ok(self.graph.dataset().entity_attribute(name)?)
    }

    fn restrict(&self, py: Python<'_>, given: ConditionArguments) -> Outcome<Self> {
        let graph = py.detach(|| self.graph.restrict(&given.conditions()?))?;
        Ok(Self { graph, table: self.table.clone() })
    }

    /// A radius and a tau, as text.
    fn suggest(&self, py: Python<'_>) -> Outcome<(Option<String>, String)> {
        let found = py.detach(|| self.graph.suggest())?;
        Ok((found.radius.map(|radius| radius.to_string()), found.tau.to_string()))
    }

    fn spectrum(
        &self,
        given: QueryArguments,
        taus: Vec<f64>,
        progress: Progress,
    ) -> Outcome<Vec<u128>> {
        detached(progress, |patience| {
            patience.finish(self.graph.begin_spectrum(&given.query()?, &taus)?)
        })
    }

    /// All the results, or the `top` few.
    fn list(
        &self,
        given: QueryArguments,
        top: Option<usize>,
        describe: bool,
        progress: Progress,
    ) -> Outcome<Rows> {
        let query = given.query()?;
        let axes = describe.then(|| self.graph.dataset().axes());
        detached(progress, |patience| {
            // Even no results have the columns of a description.
            let first = patience.finish(self.graph.begin_top(&query, top.unwrap_or(0))?)?;
            let mut rows = Rows::of_arity(first.arity());
            self.add(&first, axes.as_deref(), &mut rows, patience)?;
            if top.is_none() {
                let mut listing = patience.finish(self.graph.begin_list(&query)?)?;
                while let Some(batch) = patience.run(&mut listing).map(|()| listing.next())? {
                    self.add(&batch?, axes.as_deref(), &mut rows, patience)?;
                }
            }
            Ok(rows)
        })
    }

    /// The count for each member, and that for each time.
    fn survey(
        &self,
        given: QueryArguments,
        times: Vec<f64>,
        progress: Progress,
    ) -> Outcome<(Vec<u64>, Vec<u64>)> {
        let survey = detached(progress, |patience| {
            patience.finish(self.graph.begin_survey(&given.query()?, &times)?)
        })?;
        Ok((survey.point_counts, survey.alive))
    }

    fn witnesses(&self, py: Python<'_>, given: QueryArguments, a: u32, b: u32) -> Outcome<Rows> {
        Ok(Rows::of_batch(&py.detach(|| self.graph.witnesses(&given.query()?, a, b))?))
    }

    /// With `by`, the members are places in the list of categories that comes second.
    fn totals(
        &self,
        given: QueryArguments,
        options: TotalsArguments,
        by: Option<&str>,
        progress: Progress,
    ) -> Outcome<(Rows, Vec<String>)> {
        detached(progress, |patience| {
            let task = self.graph.begin_totals(&given.query()?, &options.options())?;
            let totals = patience.finish(task)?;
            let Some(attribute) = by else { return Ok((Rows::of_totals(totals), Vec::new())) };
            let mut sums = totals.by(self.graph.dataset(), attribute)?;
            let categories = std::mem::take(&mut sums.categories);
            Ok((Rows::of_categories(sums), categories))
        })
    }

    fn view(&self, given: QueryArguments, limit: Option<usize>) -> Outcome<View> {
        let mut options = given.radius.map_or(ViewOptions::for_contacts(), ViewOptions::new);
        options = options.pattern(given.pattern.parse()?).eps(given.eps).bridge(given.bridge);
        options = given.window.map_or(options, |[from, to]| options.window(from, to));
        options = limit.map_or(options, |limit| options.limit(limit));
        Ok(View(Mutex::new(self.graph.view(options)?)))
    }

    /// Calls `write` with each piece of the text.
    fn export(
        &self,
        given: QueryArguments,
        options: ExportArguments,
        write: Py<PyAny>,
        progress: Progress,
    ) -> Outcome<()> {
        detached(progress, |patience| {
            let mut export = self.graph.export(&given.query()?, &options.options()?)?;
            while let Some(piece) = export.next().transpose()? {
                if !piece.is_empty() {
                    Python::attach(|py| write.call1(py, (piece,)))?;
                }
                patience.tell(|| export.progress())?;
            }
            Ok(())
        })
    }
}

impl Graph {
    fn of_each_member(&self, text: fn(&perdure::Dataset, usize) -> String) -> Vec<String> {
        let dataset = self.graph.dataset();
        (0..dataset.input().members()).map(|member| text(dataset, member)).collect()
    }

    fn add(
        &self,
        batch: &Batch,
        axes: Option<&[String]>,
        rows: &mut Rows,
        patience: &mut Patience<'_>,
    ) -> Outcome<()> {
        if rows.members.len() + batch.members().len() > MOST_LISTED {
            let message = format!(
                "the results have more than the limit of {MOST_LISTED} members in all; raise tau, \
                 or use count, top or export"
            );
            return Err(refusal("limit", message));
        }
        rows.add(batch);
        if let Some(axes) = axes {
            rows.describe(patience.finish(self.graph.begin_describe(batch)?)?, axes);
        }
        Ok(())
    }
}
