//! The pairs and the triangles on the contacts that have just matured or closed.
//!
//! Listing around a change goes through all the results nearby, of which few have changed. These two
//! patterns are asked for most, and those that changed can be read straight off the contacts.

use super::links::{Known, Profile, Review};
use crate::model::{Batch, Meeting, Result, memory, order};

const NONE: u32 = u32::MAX;

/// A contact, as seen from one of its entities.
#[derive(Clone, Copy, Default)]
struct Incidence {
    other: u32,
    contact: u32,
}

/// The contacts of each entity.
struct Incidences {
    firsts: Vec<u32>,
    all: Vec<Incidence>,
}

impl Incidences {
    fn new(contacts: &[Known], entities: usize) -> Result<Self> {
        let mut firsts = memory::filled(0, entities + 1)?;
        for Known { contact, .. } in contacts {
            firsts[contact.pair[0] as usize] += 1;
            firsts[contact.pair[1] as usize] += 1;
        }
        (0..entities).for_each(|entity| firsts[entity + 1] += firsts[entity]);
        let mut all = memory::filled(Incidence::default(), 2 * contacts.len())?;
        for (contact, known) in (0..).zip(contacts) {
            let [a, b] = known.contact.pair;
            for [of, other] in [[a, b], [b, a]] {
                firsts[of as usize] -= 1;
                all[firsts[of as usize] as usize] = Incidence { other, contact };
            }
        }
        Ok(Self { firsts, all })
    }

    fn of(&self, entity: u32) -> &[Incidence] {
        &self.all[self.firsts[entity as usize] as usize..self.firsts[entity as usize + 1] as usize]
    }
}

/// Appends to `found` each clique of its size, 2 or 3, that has a stirred contact and reaches `floor`,
/// once, with its members in order of serial. It stops early once there are more than `most`.
pub fn list(
    review: &Review,
    profiles: &[Profile],
    floor: f64,
    most: usize,
    found: &mut Batch,
) -> Result<()> {
    let Review { contacts, stirs } = review;
    let incidences = Incidences::new(contacts, profiles.len())?;
    let mut is_stirred = memory::filled(false, contacts.len())?;
    for stir in stirs {
        let [a, b] = stir.pair.map(|entity| incidences.of(entity));
        let (fewer, other) = if a.len() <= b.len() { (a, stir.pair[1]) } else { (b, stir.pair[0]) };
        for own in fewer.iter().filter(|own| own.other == other) {
            is_stirred[own.contact as usize] = true;
        }
    }
    let are_pairs = found.arity() == 2;
    let mut add = |members: &mut [u32], start: f64, end: f64| {
        order::sort(members, &|a, b| profiles[a].serial.cmp(&profiles[b].serial));
        found.add(Meeting { members, start, end, durability: end - start, exact: true })?;
        Ok(found.len() <= most)
    };

    // For each entity, a chain of its contacts with the first of the pair in hand.
    let mut chains = memory::filled(NONE, profiles.len())?;
    let mut next = memory::filled(NONE, contacts.len())?;
    for stirred in (0..contacts.len()).filter(|&at| is_stirred[at]) {
        let own = contacts[stirred].contact;
        let [a, b] = own.pair;
        if are_pairs {
            if !add(&mut [a, b], own.start, own.end)? {
                return Ok(());
            }
            continue;
        }
        // A triangle belongs to the first of its contacts that is stirred.
        let is_free = |of: &&Incidence| {
            let at = of.contact as usize;
            at > stirred || !is_stirred[at]
        };
        for side in incidences.of(a).iter().filter(is_free) {
            next[side.contact as usize] =
                std::mem::replace(&mut chains[side.other as usize], side.contact);
        }
        for side in incidences.of(b).iter().filter(is_free) {
            let mut third = chains[side.other as usize];
            while third != NONE {
                let one = &contacts[side.contact as usize].contact;
                let other = &contacts[third as usize].contact;
                let start = own.start.max(one.start).max(other.start);
                let end = own.end.min(one.end).min(other.end);
                if end - start >= floor && !add(&mut [a, b, side.other], start, end)? {
                    return Ok(());
                }
                third = next[third as usize];
            }
        }
        incidences.of(a).iter().for_each(|side| chains[side.other as usize] = NONE);
    }
    Ok(())
}
