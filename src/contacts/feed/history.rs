//! Which closed contacts a feed must keep.
//!
//! A gap that closes gives results in the past, so the contacts around a pending gap are kept from
//! its beginning on. A herd needs all the past of its component, but only to know since when its
//! members have been connected, and one contact for each entity can say that.

use super::links::{Known, has_pending};
use crate::contacts::herds::{Stop, Sweep};
use crate::model::{Contact, Pattern, Result, memory, order};

/// For each entity, the earliest of some times that belong to the entities within `hops` contacts.
pub fn spread(times: &[f64], contacts: &[Known], hops: usize) -> Result<Vec<f64>> {
    let mut spread = memory::collect(times.iter().copied())?;
    for _ in 0..hops {
        let before = memory::collect(spread.iter().copied())?;
        for known in contacts {
            let [a, b] = [known.contact.pair[0] as usize, known.contact.pair[1] as usize];
            spread[a] = if before[b] < spread[a] { before[b] } else { spread[a] };
            spread[b] = if before[a] < spread[b] { before[a] } else { spread[b] };
        }
    }
    Ok(spread)
}

/// Gives each entity the earliest time of any in its component.
fn flood(times: &mut [f64], contacts: &[Known]) -> Result<()> {
    let mut parents = memory::collect(0..times.len())?;
    let root = |parents: &mut [usize], mut entity: usize| {
        while parents[entity] != entity {
            parents[entity] = parents[parents[entity]];
            entity = parents[entity];
        }
        entity
    };
    for known in contacts {
        let [a, b] = known.contact.pair.map(|entity| root(&mut parents, entity as usize));
        let [earlier, later] = if times[a] <= times[b] { [a, b] } else { [b, a] };
        parents[later] = earlier;
    }
    (0..times.len()).for_each(|entity| times[entity] = times[root(&mut parents, entity)]);
    Ok(())
}

/// Drops from the `past` what no later result needs. Returns for each entity the time from which
/// its results may be listed again.
pub fn prune(
    past: &mut Vec<Contact>,
    contacts: &[Known],
    pattern: Pattern,
    entities: usize,
    horizon: f64,
) -> Result<Vec<f64>> {
    let mut unsettled = memory::filled(horizon, entities)?;
    for known in contacts {
        let Some(since) = known.pending_since else { continue };
        for entity in known.contact.pair.map(|entity| entity as usize) {
            unsettled[entity] = unsettled[entity].min(since);
        }
    }
    if pattern.is_herd() && horizon.is_finite() {
        flood(&mut unsettled, contacts)?;
        let cut = |contact: &Contact| unsettled[contact.pair[0] as usize];
        past.retain(|contact| contact.start >= cut(contact) || contact.end > cut(contact));
        summarise(contacts, &cut, entities, past)?;
    } else if has_pending(contacts) {
        let needed = spread(&unsettled, contacts, pattern.hops())?;
        past.retain(|contact| contact.pair.iter().all(|&of| contact.end >= needed[of as usize]));
    } else {
        past.clear();
    }
    Ok(unsettled)
}

/// Appends contacts that connect the same entities since the same times, as all the contacts do on
/// reaching the `cut` of their component.
fn summarise(
    contacts: &[Known],
    cut: &dyn Fn(&Contact) -> f64,
    entities: usize,
    summary: &mut Vec<Contact>,
) -> Result<()> {
    // What reaches the cut never ends, so that one sweep leaves each component as it was there.
    let begun = contacts.iter().map(|known| known.contact).filter(|own| own.start < cut(own));
    let frozen =
        |own: Contact| if own.end >= cut(&own) { Contact { end: f64::MAX, ..own } } else { own };
    let begun = memory::collect(begun.map(frozen))?;
    let mut sweep = Sweep::default();
    sweep.grow(entities)?;
    let advance = |sweep: &mut Sweep, time: f64| {
        while !matches!(sweep.advance(time, u64::MAX)?, Stop::Arrived) {}
        Ok(())
    };
    for at in order::ranking(begun.len(), &|a, b| begun[a].start.total_cmp(&begun[b].start))? {
        advance(&mut sweep, begun[at as usize].start)?;
        sweep.connect(&begun[at as usize]);
    }
    advance(&mut sweep, f64::MAX)?;
    for (pair, start) in sweep.connections()? {
        let contact = Contact { pair, start, end: start };
        memory::push(summary, Contact { end: cut(&contact), ..contact })?;
    }
    Ok(())
}
