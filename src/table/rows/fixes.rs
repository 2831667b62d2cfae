//! What is settled once all the fixes of tracks are read: their entities, repeats and gaps.

use super::reader::{Problem, Reader};
use crate::model::{Result, STEPS_IN_A_GAP, memory, order};
use crate::table::contents::Sampling;
use crate::table::wording::{counted, quoted};
use crate::table::{Reason, Table, units};

impl Reader<'_> {
    pub fn settle_fixes(&mut self) -> Result<()> {
        let mut entities = self.table.numbered_ids()?;
        let mut is_repeat = memory::filled(false, entities.len())?;
        let mut steps = steps(&entities, &self.table.starts, &mut is_repeat)?;
        self.drop_rows(|reader, row| {
            is_repeat[row].then(|| {
                let time = reader
                    .table
                    .start_cells
                    .shown(reader.table.places[row] as usize, reader.table.starts[row]);
                Problem {
                    reason: Reason::RepeatedTime,
                    detail: format!("it has another fix at {}", quoted(&time)),
                }
            })
        })?;
        let mut repeats = is_repeat.iter();
        entities.retain(|_| repeats.next() == Some(&false));
        name_entities(&mut self.table, entities)?;

        let step = order::median(&mut steps);
        let reach = match &self.options.max_gap {
            Some(text) => self.time_span("max-gap", text)?,
            None => STEPS_IN_A_GAP * step.unwrap_or(0.0),
        };
        let gaps = steps.iter().filter(|&&step| step > reach).count();
        let table = &mut self.table;
        table.sampling = Some(Sampling { step, reach, gaps });
        if step.is_some() && self.options.max_gap.is_none() {
            table.notes.push(format!(
                "Took an entity to be absent where its fixes are more than {} apart, five times the \
                 usual step (--max-gap). That leaves {}.",
                units::written_span(reach, table.has_dates),
                counted(gaps, "gap")
            ));
        }
        Ok(())
    }
}

/// The times from each fix to the next of its entity. Marks those at the time of an earlier row.
fn steps(entities: &[u32], times: &[f64], is_repeat: &mut [bool]) -> Result<Vec<f64>> {
    let mut latest = memory::filled(
        f64::NEG_INFINITY,
        entities.iter().max().map_or(0, |&most| most as usize + 1),
    )?;
    let mut rows = memory::collect(0..entities.len() as u32)?;
    let is_in_order = |(&entity, &time): (&u32, &f64)| {
        std::mem::replace(&mut latest[entity as usize], time) <= time
    };
    if !entities.iter().zip(times).all(is_in_order) {
        order::sort(&mut rows, &|a, b| {
            (times[a] + 0.0).total_cmp(&(times[b] + 0.0)).then(a.cmp(&b))
        });
    }
    latest.fill(f64::NEG_INFINITY);
    let mut steps = Vec::new();
    memory::reserve(&mut steps, rows.len())?;
    for row in rows.into_iter().map(|row| row as usize) {
        let step = times[row] - std::mem::replace(&mut latest[entities[row] as usize], times[row]);
        is_repeat[row] = step == 0.0;
        steps.extend((step > 0.0 && step.is_finite()).then_some(step));
    }
    Ok(steps)
}

/// An entity has the first name that any of its rows has.
fn name_entities(table: &mut Table, of_rows: Vec<u32>) -> Result<()> {
    let mut entities = std::mem::take(&mut table.entities);
    let mut named_rows = Vec::new();
    let has_name = |row: usize| table.name(row) != table.id(row);
    for (row, &entity) in of_rows.iter().enumerate() {
        match named_rows.get_mut(entity as usize) {
            None => {
                entities.ids.push(table.id(row))?;
                memory::push(&mut named_rows, row)?;
            }
            Some(named) if table.columns.name.is_some() && !has_name(*named) => *named = row,
            Some(_) => {}
        }
    }
    named_rows.into_iter().try_for_each(|row| entities.names.push(table.name(row)))?;
    entities.of_rows = of_rows;
    table.entities = entities;
    Ok(())
}
