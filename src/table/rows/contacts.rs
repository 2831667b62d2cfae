//! What is settled once a whole contact list is read: its entities, and how long an instant lasts.

use super::reader::Reader;
use crate::model::{Result, fail, memory, order};
use crate::table::columns::Ending;
use crate::table::contents::{Entities, Sampling};
use crate::table::numbers::without_noise;
use crate::table::texts::Numbering;
use crate::table::{Table, units};

/// A file plainly has a step if no more than one in so many of a pair's waits is shorter,
const WAITS_PER_SHORTER: usize = 20;
/// and one in so many is that step,
const WAITS_PER_STEP: usize = 4;
/// give or take this share.
const JITTER: f64 = 0.01;

impl Reader<'_> {
    pub fn settle_contacts(&mut self) -> Result<()> {
        self.table.entities = entities(&self.table)?;
        let given = self.options.hold.as_ref();
        if !matches!(self.roles.lifespan.ending, Ending::Instant) {
            if given.is_some() {
                fail!(
                    BadArgument,
                    "hold is for contacts at an instant, but these have lifespans; to join them over short gaps, use bridge"
                );
            }
            return Ok(());
        }
        let step = sampling_step(&self.table)?;
        let hold = match (given, step) {
            (Some(text), _) => self.time_span("hold", text)?,
            (None, Some(step)) => {
                self.table.notes.push(format!(
                    "Took each contact to last {}, the step at which the file is sampled (--hold).",
                    units::written_span(step, self.table.has_dates)
                ));
                step
            }
            (None, None) if self.table.is_empty() => 0.0,
            (None, None) => fail!(
                BadColumns,
                "each contact has one time, and the file has no plain sampling step; say how long a \
                 contact lasts (--hold {})",
                if self.table.has_dates { "5min" } else { "20" }
            ),
        };
        if !hold.is_finite() {
            fail!(BadArgument, "hold is infinite; give a length of time");
        }
        // So that 0.1 held for 0.2 touches 0.3.
        self.table
            .ends
            .iter_mut()
            .for_each(|end| *end = without_noise(*end + hold, end.abs()).max(*end));
        self.table.sampling = Some(Sampling { step, reach: hold, gaps: 0 });
        Ok(())
    }
}

fn entities(table: &Table) -> Result<Entities> {
    let mut entities = Entities::default();
    let mut numbering = Numbering::default();
    for &place in &table.places {
        for (texts, numbers) in
            [(&table.ids, &mut entities.of_rows), (&table.targets, &mut entities.targets)]
        {
            let id = texts.get(place as usize);
            memory::push(numbers, numbering.number(id)?)?;
            if numbering.len() > entities.ids.len() {
                entities.ids.push(id)?;
                entities.names.push("")?;
            }
        }
    }
    Ok(entities)
}

/// A sensor lists a pair again at each step for as long as they are together.
fn sampling_step(table: &Table) -> Result<Option<f64>> {
    let Entities { of_rows: sources, targets, .. } = &table.entities;
    let times = &table.starts;
    let pair = |row: usize| (sources[row].min(targets[row]), sources[row].max(targets[row]));
    let mut rows = memory::collect(0..table.len() as u32)?;
    order::sort(&mut rows, &|a, b| pair(a).cmp(&pair(b)).then(times[a].total_cmp(&times[b])));
    let wait = |rows: &[u32]| {
        let [a, b] = [rows[0] as usize, rows[1] as usize];
        (pair(a) == pair(b) && times[a] < times[b])
            .then(|| without_noise(times[b] - times[a], times[b].abs()))
    };
    let mut waits = memory::collect(rows.windows(2).filter_map(wait))?;
    let len = waits.len();
    if len < 2 {
        return Ok(None);
    }
    let step = *waits.select_nth_unstable_by(len / WAITS_PER_SHORTER, f64::total_cmp).1;
    let alike = waits.iter().filter(|&&wait| (wait - step).abs() <= JITTER * step).count();
    Ok((alike > 1 && WAITS_PER_STEP * alike >= len).then_some(step))
}
