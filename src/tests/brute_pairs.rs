//! The scores of aggregate pairs, by definition.

use super::brute::{MARGIN, World};
use crate::Pattern;

/// A witness's row, and the lifespan of its triangle.
pub type Witness = (u32, [f64; 2]);

impl World {
    /// By row.
    pub fn witnesses(&self, a: u32, b: u32) -> Vec<Witness> {
        let others = (0..self.lifespans.len() as u32).filter(|&row| row != a && row != b);
        let near = others.filter(|&row| self.near(a, row) && self.near(b, row));
        let triangles = near.filter_map(|row| Some((row, self.common(&[a, b, row])?)));
        triangles.filter(|(_, [start, end])| start < end).collect()
    }
}

pub fn score(pattern: Pattern, witnesses: &[Witness]) -> f64 {
    match pattern {
        Pattern::Sum => witnesses.iter().map(|(_, [start, end])| end - start).sum(),
        Pattern::Union => covered(witnesses),
        Pattern::UnionBest(k) => best(&mut Vec::new(), witnesses, k),
        Pattern::UnionGreedy(k) => {
            let mut chosen = Vec::new();
            for _ in 0..k {
                let with = |witness: &Witness| covered(&[&chosen[..], &[*witness]].concat());
                let most = witnesses.iter().map(with).fold(0.0, f64::max);
                let first_best = witnesses.iter().find(|witness| with(witness) >= most - MARGIN);
                chosen.extend(first_best);
            }
            covered(&chosen)
        }
        _ => unreachable!(),
    }
}

/// Adds up the stretches between neighbouring endpoints that some witness holds.
pub fn covered(witnesses: &[Witness]) -> f64 {
    let mut times: Vec<f64> = witnesses.iter().flat_map(|witness| witness.1).collect();
    times.sort_by(f64::total_cmp);
    let is_held = |pair: &&[f64]| {
        witnesses.iter().any(|(_, [start, end])| *start <= pair[0] && pair[1] <= *end)
    };
    times.windows(2).filter(is_held).map(|pair| pair[1] - pair[0]).sum()
}

fn best(chosen: &mut Vec<Witness>, rest: &[Witness], k: usize) -> f64 {
    let mut most = covered(chosen);
    for (at, &witness) in rest.iter().enumerate().filter(|_| k > 0) {
        chosen.push(witness);
        most = most.max(best(chosen, &rest[at + 1..], k - 1));
        chosen.pop();
    }
    most
}
