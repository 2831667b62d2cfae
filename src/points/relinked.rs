//! The anchors that a change of eps affects. Only a point whose cell changed can gain or lose a
//! link, and only an anchor near such a link, in space and in time, can have a result that uses it.

use super::proximity::Proximity;
use crate::collections::bits;
use crate::model::{Life, Result, memory};

/// About the work of visiting one anchor.
const VISIT_STEPS: u64 = 64;
/// With fewer anchors than this, either way is quick.
const FEW_ANCHORS: usize = 160;

/// Their slots, or nothing if finding them would cost as much as visiting
/// every anchor.
pub fn anchors(old: &Proximity, new: &Proximity) -> Result<Option<Vec<u32>>> {
    let stabbing = &*new.stabbing;
    let lives = &new.stabbing.lives[..];
    let before = &old.adjacency;
    let after = &new.adjacency;
    let reach = old.reach().max(new.reach());
    let is_scored = new.pattern.is_scored();
    let mut affected = memory::filled(0, bits::words(lives.len()))?;
    let budget = VISIT_STEPS * lives.len().max(FEW_ANCHORS) as u64;
    let mut work = 0;
    let mut around = Vec::new();
    for life in lives.iter().filter(|life| before.regroups(after, life.point)) {
        work += stabbing.contemporaries(life, reach, &mut around)?;
        let is_relinked = |other: &&Life| before.differs(after, life.point, other.point);
        for other in around.iter().map(|&slot| &lives[slot as usize]).filter(is_relinked) {
            let start = life.start.max(other.start);
            let end = life.end.min(other.end);
            for &slot in &around {
                // A set's anchor starts last, but a pair's may start before its witness.
                let anchor = &lives[slot as usize];
                if anchor.start <= end && (is_scored || anchor.start >= start) {
                    bits::insert(&mut affected, slot as usize);
                }
            }
            work += around.len() as u64;
        }
        if work > budget {
            return Ok(None);
        }
    }
    let mut slots = Vec::new();
    memory::reserve(&mut slots, bits::count(&affected))?;
    slots.extend(bits::members(&affected).map(|slot| slot as u32));
    Ok(Some(slots))
}
