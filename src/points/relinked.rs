//! The anchors that a change of eps affects. Only a point whose cell changed can gain or lose a
//! link, and only an anchor near such a link, in space and in time, can have a result that uses it.

use super::index::Scope;
use crate::collections::bits;
use crate::model::{Life, Result, memory};

/// Their slots and the `woken` ones, or nothing if finding them would cost as much as visiting
/// every anchor.
pub fn anchors(old: &Scope, new: &Scope, woken: &[u32]) -> Result<Option<Vec<u32>>> {
    let (stabbing, lives) = (&*new.stabbing, &new.stabbing.lives[..]);
    let (before, after) = (&old.adjacency, &new.adjacency);
    let (reach, is_scored) = (old.reach().max(new.reach()), new.pattern.is_scored());
    let mut affected = memory::filled(0, bits::words(lives.len()))?;
    woken.iter().for_each(|&slot| bits::insert(&mut affected, slot as usize));
    let (mut work, budget, mut around) = (0, 10_000 + 64 * lives.len() as u64, Vec::new());
    for life in lives.iter().filter(|life| before.regroups(after, life.point)) {
        work += stabbing.contemporaries(life, reach, &mut around)?;
        let is_relinked = |other: &&Life| before.differs(after, life.point, other.point);
        for other in around.iter().map(|&slot| &lives[slot as usize]).filter(is_relinked) {
            let (start, end) = (life.start.max(other.start), life.end.min(other.end));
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
