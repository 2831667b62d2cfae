//! The wrap-around shuffle of Gahm et al. (2024, doi:10.1098/rstb.2022.0531). Each entity keeps its
//! own way and pace, and loses only its timing against the others.

use super::options::TotalsOptions;
use crate::dataset::{DAY, Dataset, Input};
use crate::model::tolerance::Rounding;
use crate::model::{FixOrder, Number, Query, Result, Stretch, Tracks, Visit, Visits, fail, memory};

/// Dates that span this long are shifted by whole days, which keeps the time of day.
const WEEK: f64 = 7.0 * DAY;
/// Any other span has so many shifts in it.
const SHIFTS_IN_A_SPAN: f64 = 1000.0;

pub struct Shuffler {
    input: Input,
    /// By entity, from when to when it is known of.
    spans: Vec<[f64; 2]>,
    shift: f64,
    seed: u64,
}

impl Shuffler {
    pub fn new(dataset: &Dataset, options: &TotalsOptions) -> Result<Self> {
        let input = dataset.input();
        if !matches!(input, Input::Tracks(_) | Input::Visits(_)) {
            let kind = input.kind().as_str();
            fail!(
                BadArgument,
                "shuffles need tracks or visits, and these are {kind}; leave them out"
            );
        }
        let spans = input.lifespans()?;
        let mut earliest = f64::INFINITY;
        let mut latest = f64::NEG_INFINITY;
        let mut longest: f64 = 0.0;
        for &[start, end] in &spans {
            earliest = earliest.min(start);
            latest = latest.max(end);
            longest = longest.max(end - start);
        }
        let whole = latest - earliest;
        let is_by_days = dataset.units().has_dates() && whole >= WEEK;
        let shift =
            options.shift.unwrap_or(if is_by_days { DAY } else { whole / SHIFTS_IN_A_SPAN });
        if longest > 0.0 && shift >= longest {
            let unit = dataset.units().time_symbol().unwrap_or_default();
            fail!(
                BadArgument,
                "shift is {}{unit}, but no entity spans more than {}{unit}, so no shuffle would move \
                 any; give a shorter shift",
                Number(shift),
                Number(longest)
            );
        }
        Ok(Self { input: input.clone(), spans, shift, seed: options.seed })
    }

    /// What to ask of shuffled data. The two sides of a seam are apart by rounding alone, and a
    /// pair that is in contact on both has one meeting, which matters where tau filters them.
    pub fn query_for(&self, query: Query) -> Query {
        /// A seam is worked out in a few sums, each of which is rounded.
        const SUMS: f64 = 4.0;
        let seam = Rounding::default().including(self.spans.as_flattened()).interpolated();
        if query.tau > 0.0 {
            query.bridge(query.bridge.max(SUMS * seam.allowance()))
        } else {
            query
        }
    }

    /// How far a shuffle moves an entity: any whole number of shifts that is less than its span.
    pub fn delay(&self, shuffle: u32, entity: usize) -> f64 {
        let [start, end] = self.spans[entity];
        if start >= end {
            return 0.0;
        }
        let draw =
            mix(mix(self.seed) ^ mix(u64::from(shuffle) << 32 | entity as u64).rotate_left(1));
        let fraction = (draw >> 11) as f64 / (1_u64 << 53) as f64;
        let choices = ((end - start) / self.shift).ceil().min(f64::MAX);
        (fraction * choices).floor() * self.shift
    }

    /// The parts of an entity's span, in the order that a shuffle puts them in.
    fn parts(&self, shuffle: u32, entity: usize) -> impl Iterator<Item = Part> {
        let [start, end] = self.spans[entity];
        let delay = self.delay(shuffle, entity);
        let cut = (end - delay).max(start);
        let come_round = (delay > 0.0).then_some(Part { span: [cut, end], delay: start - cut });
        come_round.into_iter().chain((start <= end).then_some(Part { span: [start, cut], delay }))
    }

    pub fn shuffled(&self, shuffle: u32) -> Result<Input> {
        match &self.input {
            Input::Tracks(tracks) => self.move_tracks(tracks, shuffle),
            Input::Visits(visits) => self.move_visits(visits, shuffle),
            Input::Points(_) | Input::Contacts(_) => unreachable!("these have no shuffler"),
        }
    }

    fn move_visits(&self, visits: &Visits, shuffle: u32) -> Result<Input> {
        let mut rows = Vec::new();
        for visit in visits.rows.iter() {
            for Part { span: [from, to], delay } in self.parts(shuffle, visit.entity as usize) {
                let start = visit.start.max(from);
                let end = visit.end.min(to);
                // A visit that only touches the cut is not parted by it.
                if start < end || (start == end && visit.start == visit.end) {
                    let moved = Visit { start: start + delay, end: end + delay, ..*visit };
                    memory::push(&mut rows, moved)?;
                }
            }
        }
        let rounding = visits.rounding.including(&[self.shift]);
        Ok(Input::Visits(Visits { rounding, ..visits.with_rows(rows) }))
    }

    fn move_tracks(&self, tracks: &Tracks, shuffle: u32) -> Result<Input> {
        let mut moved = Moved::with_room_for(tracks)?;
        for entity in 0..tracks.entities() {
            self.parts(shuffle, entity).for_each(|part| moved.add_part(entity, part));
            moved.firsts.push(moved.times.len() as u32);
        }
        Ok(Input::Tracks(Tracks {
            order: FixOrder::of_firsts(moved.firsts).into(),
            times: moved.times.into(),
            coords: moved.coords.into(),
            vectors: Default::default(),
            stretches: moved.stretches.into(),
            ..tracks.clone()
        }))
    }
}

/// Some of an entity's span, and how much later a shuffle has it.
struct Part {
    span: [f64; 2],
    delay: f64,
}

/// One step of SplitMix64. It is ours to keep, since a seed must give one answer for good.
fn mix(state: u64) -> u64 {
    let mut bits = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// Tracks that are being made from parts of others.
struct Moved<'a> {
    source: &'a Tracks,
    firsts: Vec<u32>,
    times: Vec<f64>,
    coords: Vec<f64>,
    stretches: Vec<Stretch>,
}

impl<'a> Moved<'a> {
    fn with_room_for(source: &'a Tracks) -> Result<Self> {
        let entities = source.entities();
        // A cut through a leg makes two more fixes, and one more stretch.
        let fixes = source.times.len() + 2 * entities;
        let mut moved =
            Self { source, firsts: vec![0], times: vec![], coords: vec![], stretches: vec![] };
        memory::reserve(&mut moved.firsts, entities)?;
        memory::reserve(&mut moved.times, fixes)?;
        memory::reserve(&mut moved.coords, fixes.saturating_mul(source.dim))?;
        memory::reserve(&mut moved.stretches, source.stretches.len() + entities)?;
        Ok(moved)
    }

    /// Appends a part of an entity's track. No leg joins it to the part before.
    fn add_part(&mut self, entity: usize, Part { span, delay }: Part) {
        let source = self.source;
        let own = self.firsts[entity] as usize..;
        let mut latest = self.times[own].last().copied().unwrap_or(f64::NEG_INFINITY);
        for stretch in source.stretches_during(entity, span) {
            let first_fix = self.times.len() as u32;
            source.follow(stretch, span, &mut |times, positions| {
                self.times.extend(times.iter().map(|time| {
                    // An entity is in one place at a time, at the seam too.
                    latest = if time + delay > latest { time + delay } else { latest.next_up() };
                    latest
                }));
                self.coords.extend_from_slice(positions);
            });
            let last_fix = self.times.len() as u32 - 1;
            self.stretches.push(Stretch { entity: entity as u32, first_fix, last_fix });
        }
    }
}
