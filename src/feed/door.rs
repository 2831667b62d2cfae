//! The clock of a feed, and which rows it takes.

use super::events::{Refusal, SkippedRow};
use super::options::{EXTREME, FeedOptions};
use crate::model::{MAX_MAGNITUDE, Number, Query, Result, memory, order};

/// Unless it is given, the longest jump is this many times the longest duration that a feed knows.
const DURATIONS_IN_A_JUMP: f64 = 1000.0;

pub struct Door {
    pub options: FeedOptions,
    /// The latest time that was pushed or advanced to.
    pub clock: f64,
    longest_duration: f64,
}

/// The numbers of some rows.
pub struct Numbers<'a> {
    pub starts: &'a [f64],
    pub ends: &'a [f64],
    pub coords: &'a [f64],
}

pub struct Admission {
    /// By start, and then by row.
    pub taken: Vec<u32>,
    /// In no order.
    pub skipped: Vec<SkippedRow>,
}

impl Door {
    pub fn new(options: FeedOptions, query: &Query) -> Self {
        let durations = [options.max_gap, options.lateness, query.tau, query.bridge];
        let longest_duration = durations.into_iter().fold(0.0, f64::max);
        Self { options, clock: f64::NEG_INFINITY, longest_duration }
    }

    /// No row before this time will be taken.
    pub fn sealed(&self) -> f64 {
        self.clock - self.options.lateness
    }

    fn max_jump(&self) -> f64 {
        let usual = DURATIONS_IN_A_JUMP * self.longest_duration;
        self.options.max_jump.unwrap_or(if usual > 0.0 { usual } else { f64::INFINITY })
    }

    /// Sorts the rows of one push into those that are taken and those that are not, and moves the
    /// clock on.
    pub fn admit(
        &mut self,
        rows: &Numbers<'_>,
        has_one_id_twice: &dyn Fn(usize) -> bool,
    ) -> Result<Admission> {
        let mut skipped = Vec::new();
        let mut sound = Vec::new();
        memory::reserve(&mut sound, rows.starts.len())?;
        for row in 0..rows.starts.len() {
            let same_ids = || (Refusal::SameIds, "a contact needs two different ids".to_owned());
            match self.fault(rows, row).or_else(|| has_one_id_twice(row).then(same_ids)) {
                Some((reason, detail)) => {
                    memory::push(&mut skipped, SkippedRow { row, reason, detail })?;
                }
                None => {
                    let duration = rows.ends[row] - rows.starts[row];
                    self.longest_duration = self.longest_duration.max(duration);
                    sound.push(row as u32);
                }
            }
        }
        let start = |row: usize| rows.starts[row] + 0.0;
        let by_start = |a: usize, b: usize| start(a).total_cmp(&start(b)).then(a.cmp(&b));
        // With no clock yet, the usual row says what is far ahead.
        let mut reach = self.clock;
        if reach == f64::NEG_INFINITY && !sound.is_empty() {
            let mut ranking = memory::collect(sound.iter().copied())?;
            order::sort(&mut ranking, &by_start);
            reach = start(ranking[(ranking.len() - 1) / 2] as usize);
        }

        // In order of start, no row makes another of its push late.
        if !self.options.is_row_by_row {
            order::sort(&mut sound, &by_start);
        }
        let max_jump = self.max_jump();
        let mut taken = Vec::new();
        memory::reserve(&mut taken, sound.len())?;
        for row in sound.into_iter().map(|row| row as usize) {
            let time = start(row);
            if time < self.sealed() {
                memory::push(&mut skipped, self.late(row, time))?;
            } else if time - reach > max_jump {
                memory::push(&mut skipped, self.too_far_ahead(row, time - reach))?;
            } else {
                self.clock = if time > self.clock { time } else { self.clock };
                reach = if time > reach { time } else { reach };
                taken.push(row as u32);
            }
        }
        if self.options.is_row_by_row {
            order::sort(&mut taken, &by_start);
        }
        Ok(Admission { taken, skipped })
    }

    /// What is wrong with a row, whatever the clock.
    #[inline]
    fn fault(&self, rows: &Numbers<'_>, row: usize) -> Option<(Refusal, String)> {
        let FeedOptions { dim, ref metric, .. } = self.options;
        let [start, end] = [rows.starts[row], rows.ends[row]];
        let position = &rows.coords[row * dim..][..dim];
        let beyond = |values: &[f64], limit: f64| {
            values.iter().copied().find(|value| value.is_nan() || value.abs() > limit).map(Number)
        };
        if let Some(time) = beyond(&[start, end], MAX_MAGNITUDE) {
            let detail = format!("a time is {time}; use a number within ±1e300");
            Some((Refusal::UnreadableTime, detail))
        } else if end < start {
            let detail = format!("it ends {} before it starts", self.duration(start - end));
            Some((Refusal::EndBeforeStart, detail))
        } else if let Some(coord) = beyond(position, EXTREME) {
            let detail = format!("a coordinate is {coord}; use a number within ±1e100");
            Some((Refusal::ImpossibleCoordinate, detail))
        } else {
            metric.objection(position).map(|detail| (Refusal::ImpossibleCoordinate, detail))
        }
    }

    fn late(&self, row: usize, time: f64) -> SkippedRow {
        let [by, lateness] = [self.clock - time, self.options.lateness].map(|of| self.duration(of));
        let detail = format!("it is {by} before the clock, and the lateness is {lateness}");
        SkippedRow { row, reason: Refusal::Late, detail }
    }

    fn too_far_ahead(&self, row: usize, jump: f64) -> SkippedRow {
        let [jump, most] = [jump, self.max_jump()].map(|length| self.duration(length));
        let detail = format!("it would move the clock by {jump}, and the longest jump is {most}");
        SkippedRow { row, reason: Refusal::TooFarAhead, detail }
    }

    fn duration(&self, length: f64) -> String {
        self.options.units.whole_duration(length).to_string()
    }
}
