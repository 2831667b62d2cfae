//! Time, cut into periods of one length.

use std::ops::RangeInclusive;

use super::ledger::MAX_TOTALS;
use crate::model::tolerance::LARGEST_SHARE;
use crate::model::{Number, Result, fail};

/// Further from the origin than so many periods, times are too coarse to tell one from the next.
const FURTHEST: f64 = 1e15;

/// Periods are numbered from the one that starts at the origin. Without a length, all of time is
/// the period 0.
#[derive(Clone, Copy)]
pub struct Periods {
    pub length: Option<f64>,
    pub origin: f64,
    /// The symbol of the times' unit, for errors. It is empty if that is not known.
    pub unit: &'static str,
}

impl Periods {
    pub fn span_of(self, period: i64) -> [f64; 2] {
        match self.length {
            Some(length) => [period, period + 1].map(|count| self.origin + count as f64 * length),
            None => [f64::NEG_INFINITY, f64::INFINITY],
        }
    }

    /// The periods in which a span has some length, or else the one that it begins in.
    pub fn during(self, [start, end]: [f64; 2]) -> Result<RangeInclusive<i64>> {
        let Some(length) = self.length else { return Ok(0..=0) };
        let first = self.place_of(start, length).floor();
        let last = first.max(self.place_of(end, length).ceil() - 1.0);
        self.check_count(last - first)?;
        if first.abs().max(last.abs()) > FURTHEST {
            fail!(
                Limit,
                "per is {}{}, too short to tell periods apart at the time {}; use a longer one",
                Number(length),
                self.unit,
                Number(start)
            );
        }
        Ok(first as i64..=last as i64)
    }

    /// How many periods lie between the origin and a time. Borders hold as typed: with periods of
    /// 0.1, the time 0.3 is on one.
    fn place_of(self, time: f64, length: f64) -> f64 {
        let place = (time - self.origin) / length;
        let border = place.round();
        let noise = 4.0 * f64::EPSILON * time.abs().max(self.origin.abs()) / length;
        if (place - border).abs() <= noise.min(LARGEST_SHARE) { border } else { place }
    }

    /// Refuses an answer that is known to need so many totals.
    pub fn check_count(self, totals: f64) -> Result<()> {
        match self.length {
            _ if totals <= MAX_TOTALS as f64 => Ok(()),
            Some(length) => fail!(
                Limit,
                "per is {}{}, which makes more than the limit of {MAX_TOTALS} totals; use a longer \
                 one, or a window",
                Number(length),
                self.unit
            ),
            None => fail!(
                Limit,
                "more than the limit of {MAX_TOTALS} sets meet; raise tau, or lower the radius"
            ),
        }
    }
}
