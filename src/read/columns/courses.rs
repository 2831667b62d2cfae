//! Finds the id of tracks by its outcome, whatever it is called: the rows of one id follow each other
//! at a steady pace, each near the last.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::chooser::Chooser;
use super::position::Layout;
use super::reading::Roles;
use crate::model::{Result, order};
use crate::read::cells::{numbers, places, times};
use crate::read::source::{Row, Source};

/// A file may list one entity after another, or thousands at each time, so the sample is too short.
const MOST_ROWS: usize = 50_000;
const MOST_TRIED: usize = 12;
/// An entity has so many fixes on average, at least.
const LEAST_FIXES: usize = 3;
/// No more than one fix in so many has the id and time of another, and another position.
const FIXES_PER_CLASH: usize = 20;
/// A fix is compared with the next, and with the one so many further on.
const FURTHER: usize = 8;
/// Something that moves is at most this share as far from its next fix as from that further one.
const MOVING_SHARE: f64 = 0.6;
/// Something that rests is at most this share as far from its next fix as from the other rows.
const RESTING_SHARE: f64 = 0.1;
/// A longer step is at most so many of the shorter ones. For events at random it is four.
const UNEVENNESS: f64 = 3.0;
/// Of ids whose tracks are within this factor of the slowest, the one with the fewest values wins,
/// since a trip or a day only cuts the same tracks shorter.
const SPEED_FACTOR: f64 = 2.0;

/// What tells the tracks apart.
pub enum Whose {
    Column(usize),
    /// All the rows are one track.
    One,
}

struct Fix {
    time: f64,
    position: [f64; 2],
    /// A hash of its cell in each column that is tried.
    ids: Vec<u64>,
}

/// The tracks that some id makes, which are sound.
struct Outcome {
    whose: Whose,
    entities: usize,
    speed: f64,
}

impl Chooser<'_> {
    /// Nothing if no id makes sound tracks. `roles` has the time and the position.
    pub fn id_by_outcome(&self, source: &dyn Source, roles: &Roles) -> Result<Option<Whose>> {
        let used = [&roles.position.coords[..], &Vec::from_iter(roles.lifespan.columns())].concat();
        let may_be_id =
            |at: &usize| !used.contains(at) && !self.is_unused(*at) && self.holds_ids(*at);
        let tried = Vec::from_iter(self.free().filter(may_be_id).take(MOST_TRIED));
        let mut fixes = Vec::new();
        let mut seen = 0;
        source.scan(&mut |_, row| {
            seen += usize::from(!row.is_empty());
            if seen > self.sample.preamble {
                fixes.extend(fix_in(row, roles, &tried));
            }
            Ok(seen < MOST_ROWS)
        })?;
        let mut outcomes = Vec::from_iter(judge(&fixes, &|_| 0, Whose::One)?);
        for (place, &at) in tried.iter().enumerate() {
            outcomes.extend(judge(&fixes, &|fix| fix.ids[place], Whose::Column(at))?);
        }
        let slowest = outcomes.iter().map(|outcome| outcome.speed).fold(f64::INFINITY, f64::min);
        outcomes.retain(|outcome| outcome.speed <= SPEED_FACTOR * slowest);
        Ok(outcomes.into_iter().min_by_key(|outcome| outcome.entities).map(|best| best.whose))
    }
}

fn fix_in(row: &dyn Row, roles: &Roles, tried: &[usize]) -> Option<Fix> {
    let text = |at: usize| row.get(at).text();
    let coords = &roles.position.coords;
    let axis = |axis: usize| coords.get(axis).map_or(Some(0.0), |&at| numbers::degrees(&text(at)));
    let position = match roles.position.layout {
        Layout::Cell { .. } => places::parse(&text(coords[0]))?.values,
        Layout::Numbers | Layout::Angles { .. } => [axis(0)?, axis(1)?],
    };
    let hash = |&at: &usize| {
        let mut hasher = DefaultHasher::new();
        text(at).hash(&mut hasher);
        hasher.finish()
    };
    let time = times::roughly(&roles.lifespan.start.text(&text))?;
    Some(Fix { time, position, ids: tried.iter().map(hash).collect() })
}

fn judge(fixes: &[Fix], id: &dyn Fn(&Fix) -> u64, whose: Whose) -> Result<Option<Outcome>> {
    let distance = |a: &Fix, b: &Fix| {
        libm::hypot(a.position[0] - b.position[0], a.position[1] - b.position[1])
    };
    let ranking = order::ranking(fixes.len(), &|a, b| {
        id(&fixes[a]).cmp(&id(&fixes[b])).then(fixes[a].time.total_cmp(&fixes[b].time))
    })?;
    let ordered = Vec::from_iter(ranking.iter().map(|&at| &fixes[at as usize]));
    let mut entities = 0;
    let mut clashes = 0;
    let mut steps = Vec::new();
    let mut to_next = Vec::new();
    let mut to_further = Vec::new();
    for track in ordered.chunk_by(|a, b| id(a) == id(b)) {
        entities += 1;
        for leg in track.windows(2) {
            let length = distance(leg[0], leg[1]);
            if leg[0].time < leg[1].time {
                steps.push(leg[1].time - leg[0].time);
                to_next.push(length);
            } else if length > 0.0 {
                clashes += 1;
            }
        }
        let further = FURTHER.min(track.len() - 1);
        to_further.extend(track.iter().zip(&track[further..]).map(|(a, b)| distance(a, b)));
    }
    if LEAST_FIXES * entities > fixes.len() || FIXES_PER_CLASH * clashes > fixes.len() {
        return Ok(None);
    }
    let speed = to_next.iter().sum::<f64>() / steps.iter().sum::<f64>();
    let opposite = ordered.iter().zip(&ordered[ordered.len() / 2..]);
    let mut to_others = Vec::from_iter(opposite.map(|(a, b)| distance(a, b)));
    let [next, further, others] = [&mut to_next, &mut to_further, &mut to_others]
        .map(|all| order::median(all).unwrap_or(0.0));
    let is_smooth = next <= MOVING_SHARE * further || next <= RESTING_SHARE * others;
    Ok((is_smooth && is_steady(&steps)?).then_some(Outcome { whose, entities, speed }))
}

/// Whether the times between successive rows are those of a device, and not of events at random.
pub fn is_steady(steps: &[f64]) -> Result<bool> {
    let falling = order::descending(steps)?;
    // The steps with a fifth of all below them, and with two fifths above.
    let [short, long] = [4, 2].map(|fifths| falling.get(fifths * falling.len() / 5));
    Ok(short.zip(long).is_some_and(|(&short, &long)| short > 0.0 && long <= UNEVENNESS * short))
}
