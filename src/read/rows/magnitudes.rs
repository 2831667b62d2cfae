//! What the sizes of the times say: that they are Unix times, and that a few are wild.

use std::ops::Range;

use super::reader::Reader;
use crate::dataset::{DAY, SECOND, Unit, YEAR};
use crate::model::option::DATES;
use crate::model::wording::{counted, quoted};
use crate::model::{InputKind, Number, Result, fail, note, order};
use crate::read::Dates;
use crate::read::cells::times;
use crate::read::skipped::spell_line;
use crate::read::source::Source;

/// From 1990 to 2050. No count gives such a date in two of the units.
const LIKELY_DATES: Range<f64> = 20.0 * YEAR..80.0 * YEAR;
/// The year 3000.
const UNLIKELY_DATE: f64 = 1030.0 * YEAR;
const UNIX_UNITS: [(&str, Unit); 4] = [
    ("seconds", Unit { symbol: "s", size: SECOND }),
    ("milliseconds", Unit::MILLISECOND),
    ("microseconds", Unit { symbol: "us", size: 1e-3 }),
    ("nanoseconds", Unit { symbol: "ns", size: 1e-6 }),
];
/// About how many times are ranked.
const TIMES_JUDGED: usize = 2000;
/// The bulk of the times leaves out one in so many at each end.
const TIMES_PER_OUTER: usize = 10;
/// A wild time is so many times as large or as small as the median, as one in another unit is,
const WILD_FACTOR: f64 = 100.0;
/// and so many times the span of the bulk away from it.
const WILD_SPANS: f64 = 20.0;

struct Bulk {
    low: f64,
    median: f64,
    high: f64,
}

impl Bulk {
    fn of(times: &[f64]) -> Result<Option<Self>> {
        let spread = times.iter().step_by(times.len() / TIMES_JUDGED + 1);
        let falling =
            order::descending(&Vec::from_iter(spread.copied().filter(|time| time.is_finite())))?;
        let Some(last) = falling.len().checked_sub(1) else { return Ok(None) };
        let outer = falling.len().div_ceil(TIMES_PER_OUTER).min(last / 2);
        Ok(Some(Self {
            high: falling[outer],
            median: falling[last / 2],
            low: falling[last - outer],
        }))
    }

    /// The unit in which these are likely dates, if each is `scale` times what the file has.
    fn unix_unit(&self, scale: f64) -> Option<(&'static str, Unit)> {
        let is_likely = |unit: &Unit| LIKELY_DATES.contains(&(self.median / scale * unit.size));
        UNIX_UNITS.into_iter().find(|(_, unit)| is_likely(unit))
    }

    fn is_wild(&self, time: f64) -> bool {
        let is_of_another_size = time.abs() >= WILD_FACTOR * self.median.abs()
            || WILD_FACTOR * time.abs() <= self.median.abs();
        is_of_another_size && (time - self.median).abs() > WILD_SPANS * (self.high - self.low)
    }
}

impl Reader<'_> {
    /// The times must have been read, and their rows be usable.
    pub fn weigh_times(&mut self, source: &dyn Source) -> Result<()> {
        let Some(bulk) = Bulk::of(&self.draft.starts)? else { return Ok(()) };
        match self.options.dates {
            Some(Dates::Unix) => self.doubt_unit(&bulk, SECOND)?,
            Some(Dates::UnixMs) => self.doubt_unit(&bulk, 1.0)?,
            None if self.draft.units.time_symbol().is_none() => self.imply_unit(&bulk),
            _ => {}
        }
        let is_counted = matches!(self.options.dates, Some(Dates::Unix | Dates::UnixMs));
        // The years of points may well lie far apart.
        let has_one_scale = self.roles.kind != InputKind::Points || bulk.unix_unit(1.0).is_some();
        if (is_counted || !self.draft.has_dates()) && has_one_scale && bulk.low < bulk.high {
            self.note_wild_times(&bulk, source);
        }
        Ok(())
    }

    /// Numbers that make likely dates stay numbers, and durations may then have units.
    fn imply_unit(&mut self, bulk: &Bulk) {
        let is_likely = |time: f64, unit: Unit| LIKELY_DATES.contains(&(time * unit.size));
        let Some((name, unit)) = bulk.unix_unit(1.0) else { return };
        // A few may be in another unit, but a clock that ran up from 0 is none of 1970.
        if !is_likely(bulk.low, unit) && bulk.low > bulk.median / WILD_FACTOR {
            return;
        }
        self.draft.units = self.draft.units.unix(unit);
        let remedy = match unit.symbol {
            "s" => format!("; they can be shown as dates ({DATES} unix)"),
            "ms" => format!("; they can be shown as dates ({DATES} unix-ms)"),
            _ => String::new(),
        };
        self.draft.notes.push(note!(
            TimeForm,
            "Took the times for Unix times in {name}, from about {}, so a duration may have a unit, \
             and one without is in {name}{remedy}.",
            times::show((bulk.median * unit.size / DAY).floor() * DAY, true)
        ));
    }

    /// `scale` is the size of the unit that the caller gave.
    fn doubt_unit(&mut self, bulk: &Bulk, scale: f64) -> Result<()> {
        let Some((name, unit)) = bulk.unix_unit(scale).filter(|(_, unit)| unit.size != scale)
        else {
            return Ok(());
        };
        let remedy = match unit.symbol {
            "s" => format!("say so ({DATES} unix)"),
            "ms" => format!("say so ({DATES} unix-ms)"),
            _ => format!("leave the form out ({DATES})"),
        };
        let example = Number((bulk.median / scale).round());
        let year = (1970.0 + bulk.median / YEAR).floor();
        let doubt = format!("such as {example} would lie in the year {year}, and look like {name}");
        if bulk.median > UNLIKELY_DATE {
            fail!(BadColumns, "times {doubt}; {remedy}");
        }
        self.draft.notes.push(note!(DoubtfulTimes, "Times {doubt}; if they are, {remedy}."));
        Ok(())
    }

    fn note_wild_times(&mut self, bulk: &Bulk, source: &dyn Source) {
        let draft = &self.draft;
        // Among small numbers, a late end may be meant.
        let judges_ends = draft.has_dates() || bulk.unix_unit(1.0).is_some();
        let wild_time = |row: usize| {
            let end = Some(draft.ends[row]).filter(|_| judges_ends);
            [draft.starts[row]].into_iter().chain(end).find(|&time| bulk.is_wild(time))
        };
        let mut wild = (0..draft.len()).filter_map(|row| Some((row, wild_time(row)?)));
        let Some((row, time)) = wild.next() else { return };
        let note = note!(
            DoubtfulTimes,
            "Found {} with a time far from the others, which may be in another unit: {} {} (id {}) has \
             {}, where the median is {}. Such rows were kept.",
            counted(1 + wild.count(), "row"),
            self.noun,
            spell_line(source, self.lines.get(row)),
            quoted(draft.ids.get(row)),
            times::show(time, draft.has_dates()),
            times::show(bulk.median, draft.has_dates())
        );
        self.draft.notes.push(note);
    }
}
