//! The rows of a file while they are being read.

use std::sync::Arc;

use crate::dataset::{Attribute, Attributes, Cells, Dataset, Entities, Input, Units};
use crate::model::texts::retain_rows;
use crate::model::{Metric, Note, Number, Result, Texts};
use crate::read::cells::numbers;
use crate::read::cells::times::TimeColumn;
use crate::read::columns::Kept;
use crate::read::{Decimal, Skipped};

/// Every column has an entry for each row, or else is empty.
#[derive(Default)]
pub struct Draft {
    pub coords: Vec<f64>,
    pub dim: usize,
    pub metric: Metric,
    /// These are empty until the times are read. For fixes, both are their times.
    pub starts: Vec<f64>,
    pub ends: Vec<f64>,
    pub start_cells: TimeColumn,
    pub end_cells: TimeColumn,
    /// For contacts, their sources.
    pub ids: Texts,
    pub targets: Texts,
    pub places: Texts,
    pub names: Texts,
    pub periods: Texts,
    pub segments: Texts,
    /// The columns that are to be attributes.
    pub kept: Vec<Texts>,
    pub units: Units,
    pub notes: Vec<Note>,
    pub skipped: Vec<Skipped>,
}

impl Draft {
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn has_dates(&self) -> bool {
        self.units.has_dates()
    }

    /// Keeps the rows that are marked.
    pub fn retain_rows(&mut self, is_kept: &[bool]) -> Result<()> {
        let mut marks = is_kept.iter().flat_map(|&mark| std::iter::repeat_n(mark, self.dim));
        self.coords.retain(|_| marks.next() == Some(true));
        retain_rows(&mut self.starts, is_kept);
        retain_rows(&mut self.ends, is_kept);
        self.start_cells.retain_rows(is_kept)?;
        self.end_cells.retain_rows(is_kept)?;
        let texts = [
            &mut self.ids,
            &mut self.targets,
            &mut self.places,
            &mut self.names,
            &mut self.periods,
            &mut self.segments,
        ];
        texts.into_iter().chain(&mut self.kept).try_for_each(|texts| texts.retain_rows(is_kept))
    }

    /// Hands over the columns that were kept. After the first `verbatim` of them, numbers with a
    /// decimal comma are written with a point, so that a test need not know the file's mark.
    pub fn take_attributes(
        &mut self,
        kept: &[Kept],
        verbatim: usize,
        decimal: Option<Decimal>,
    ) -> Result<Vec<Attribute>> {
        let mut columns = Vec::new();
        for (Kept { name, .. }, mut texts) in kept.iter().zip(std::mem::take(&mut self.kept)) {
            if decimal == Some(Decimal::Comma) && columns.len() >= verbatim {
                texts = with_decimal_points(&texts)?;
            }
            columns.push(Attribute { name: name.clone(), cells: Cells::Texts(texts.into()) });
        }
        Ok(columns)
    }

    pub fn into_dataset(
        self,
        input: Input,
        entities: Entities,
        attributes: Attributes,
    ) -> Result<Dataset> {
        let time_texts = match input {
            Input::Points(_) => {
                [self.start_cells.into_texts()?, self.end_cells.into_texts()?].map(Arc::new)
            }
            _ => Default::default(),
        };
        Ok(Dataset {
            input,
            entities,
            attributes,
            units: self.units,
            notes: self.notes,
            time_texts,
            restriction: None,
        })
    }
}

fn with_decimal_points(texts: &Texts) -> Result<Texts> {
    let mut written = Texts::default();
    for text in texts.iter() {
        let number = text.contains([',', '.']).then(|| numbers::number(text, Some(Decimal::Comma)));
        match number.transpose()?.flatten() {
            Some(number) => written.push(&Number(number).to_string())?,
            None => written.push(text)?,
        }
    }
    Ok(written)
}
