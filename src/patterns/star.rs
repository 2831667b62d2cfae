//! Stars: the sets in which one member is adjacent to all the others.
//!
//! After the root and the last member, the others are chosen in ascending order for as long
//! as someone could still be the centre: a chosen member, or one that may yet be chosen.

use super::arrangement::{Edges, Order};
use super::grown::{PartialSet, Rule};
use super::neighbourhood::Neighbourhood;
use crate::collections::bits;
use crate::model::MAX_ARITY;

#[derive(Default)]
pub struct Star;

impl Rule for Star {
    fn branch(&mut self, _: &dyn Neighbourhood, partial: &mut PartialSet) {
        let PartialSet { size, last, chosen, neighbours, options, .. } = partial;
        let depth = chosen.len();
        let last = *last;
        let next = &mut options[depth];
        if depth == 1 {
            return bits::insert(next, last);
        }
        let neighbours = &neighbours[..depth];
        let near_all = |word: usize| {
            neighbours.iter().fold(u64::MAX, |all, around| all & around[word].adjacent)
        };
        let first = if depth == 2 { 1 } else { chosen[depth - 1] + 1 };
        let unchosen = |word: usize| bits::below(last, word) & !bits::below(first, word);

        let centre_may_come = (0..next.len()).any(|word| near_all(word) & unchosen(word) != 0);
        for (word, next) in next.iter_mut().enumerate() {
            *next = if centre_may_come && depth + 1 < *size { u64::MAX } else { near_all(word) };
        }
        for (&member, around) in chosen.iter().zip(neighbours) {
            if near_all(member / 64) >> (member % 64) & 1 != 0 {
                next.iter_mut().zip(around).for_each(|(next, links)| *next |= links.adjacent);
            }
        }
        next.iter_mut().enumerate().for_each(|(word, next)| *next &= unchosen(word));
    }

    fn order(&self, edges: &Edges) -> Option<Order> {
        let centre = edges.iter().position(|near| near.count_ones() as usize == edges.len())?;
        let mut order: [u8; MAX_ARITY] = std::array::from_fn(|place| place as u8);
        order[..=centre].rotate_right(1);
        Some(order)
    }

    fn is_certain(&self, size: usize) -> bool {
        size > 2
    }
}
