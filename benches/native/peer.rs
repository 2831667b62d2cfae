//! What a careful Rust developer would write from libraries: an R-tree over space and lifespans
//! shortened by tau, and then forward triangle listing.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

type Entry<const AXES: usize> = GeomWithData<Rectangle<[f64; AXES]>, u32>;

/// Counts the durable triangles at radius 1. The last of the axes is time.
pub fn count<const AXES: usize>(coords: &[f64], starts: &[f64], ends: &[f64], tau: f64) -> u128 {
    let time = AXES - 1;
    let lasting = (0..starts.len()).filter(|&row| ends[row] - starts[row] >= tau);
    let entries = lasting.map(|row| {
        let corner = |when: f64| {
            std::array::from_fn(|axis| if axis < time { coords[row * time + axis] } else { when })
        };
        Entry::<AXES>::new(Rectangle::from_corners(corner(starts[row]), corner(ends[row] - tau)), 0)
    });
    let mut tree = RTree::bulk_load(entries.collect());
    // Numbered in tree order, so that neighbours are close in memory.
    tree.iter_mut().zip(0..).for_each(|(entry, number)| entry.data = number);

    // Each point's edges lead to its elders, which are those alive at its start.
    let (mut offsets, mut edges) = (vec![0], Vec::new());
    for entry in tree.iter() {
        let own = entry.geom().lower();
        let side = |shift: f64| {
            std::array::from_fn(|axis| own[axis] + if axis < time { shift } else { 0.0 })
        };
        let _ = tree.locate_in_envelope_intersecting_int(
            &AABB::from_corners(side(-1.0), side(1.0)),
            |other| {
                let its = other.geom().lower();
                let squares: f64 = (0..time).map(|axis| (own[axis] - its[axis]).powi(2)).sum();
                if squares <= 1.0 && (its[time], other.data) < (own[time], entry.data) {
                    edges.push(other.data);
                }
                std::ops::ControlFlow::<()>::Continue(())
            },
        );
        offsets.push(edges.len());
    }

    let elders = |point: u32| &edges[offsets[point as usize]..offsets[point as usize + 1]];
    let (mut marked_by, mut count) = (vec![u32::MAX; tree.size()], 0);
    for point in 0..tree.size() as u32 {
        elders(point).iter().for_each(|&elder| marked_by[elder as usize] = point);
        for &elder in elders(point) {
            count +=
                elders(elder).iter().filter(|&&third| marked_by[third as usize] == point).count();
        }
    }
    count as u128
}
