//! Herds by definition: every set is tried at every instant at which a contact starts or ends, and
//! between each two of those.

use super::Found;
use super::brute_contacts::{ContactList, MARGIN, Span};

/// The components throughout an instant, or the time between two.
pub struct Snapshot {
    pub span: Span,
    /// By entity, the lowest in its component.
    pub components: Vec<u32>,
}

pub fn snapshots(world: &ContactList) -> Vec<Snapshot> {
    let mut times = Vec::from_iter(world.spans.values().flatten().flatten().copied());
    times.sort_by(f64::total_cmp);
    times.dedup_by(|later, earlier| *later <= *earlier + MARGIN);
    let spans = (1..2 * times.len()).map(|at| [times[(at - 1) / 2], times[at / 2]]);
    let snapshot = |span| {
        let mut components = Vec::from_iter(0..world.entities);
        for &[a, b] in world.spans.keys().filter(|&&[a, b]| world.covers(a, b, span)) {
            let [a, b] = [a, b].map(|entity| components[entity as usize]);
            components.iter_mut().filter(|own| **own == a.max(b)).for_each(|own| *own = a.min(b));
        }
        Snapshot { span, components }
    };
    spans.map(snapshot).collect()
}

/// The herds of two or more, at tau 0.
pub fn herds(world: &ContactList) -> Vec<Found> {
    let snapshots = snapshots(world);
    let mut herds = Vec::new();
    for bits in (0_u32..1 << world.entities).filter(|bits| bits.count_ones() > 1) {
        let set = Vec::from_iter((0..world.entities).filter(|entity| bits >> entity & 1 != 0));
        let is_with_set = |snapshot: &Snapshot, entity: u32| {
            snapshot.components[entity as usize] == snapshot.components[set[0] as usize]
        };
        let is_apart = |snapshot: &Snapshot| !set.iter().all(|&one| is_with_set(snapshot, one));
        for run in snapshots.split(is_apart).filter(|run| !run.is_empty()) {
            let stays = |&entity: &u32| run.iter().all(|snapshot| is_with_set(snapshot, entity));
            if (0..world.entities).filter(stays).count() == set.len() {
                herds.push(herd_of(set.clone(), run));
            }
        }
    }
    herds
}

pub fn herd_of(members: Vec<u32>, run: &[Snapshot]) -> Found {
    let start = run[0].span[0];
    let end = run[run.len() - 1].span[1];
    Found { members, start, end, durability: end - start, exact: true }
}
