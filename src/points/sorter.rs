//! The two orders in which points are kept: by start and by end.

use crate::collections::extremes;
use crate::model::{Life, Result, memory, order};

/// Moves about half of many lives, the eldest, to the front, and returns their number.
pub fn halve(lives: &mut [Life]) -> usize {
    /// The size of a sample whose median is near enough to the middle.
    const FEW: usize = 31;
    let sample: [Life; FEW] = std::array::from_fn(|at| lives[lives.len() / FEW * at]);
    let elders = |of: &Life| sample.iter().filter(|life| life.is_elder_of(of)).count();
    let Some(middle) = sample.iter().find(|life| elders(life) == FEW / 2) else { return 0 };
    let mut earlier = 0;
    for at in 0..lives.len() {
        let is_earlier = lives[at].is_elder_of(middle);
        lives.swap(at, earlier);
        earlier += usize::from(is_earlier);
    }
    earlier
}

/// Sorts by a time and then by row, keeping its scratch space between calls.
///
/// Sorting is a large part of a query. Times in one neighbourhood are usually spread evenly, so
/// dealing them into buckets leaves little to compare.
#[derive(Default)]
pub struct Sorter {
    buckets: Vec<u32>,
    dealt: Vec<Life>,
}

impl Sorter {
    /// Eldest first.
    pub fn by_start(&mut self, lives: &mut [Life]) -> Result<()> {
        self.sort::<false>(lives)
    }

    /// Latest end first.
    pub fn by_end(&mut self, lives: &mut [Life]) -> Result<()> {
        self.sort::<true>(lives)
    }

    fn sort<const BY_END: bool>(&mut self, lives: &mut [Life]) -> Result<()> {
        let time = |life: &Life| if BY_END { -life.end } else { life.start };
        /// Up to this many are sorted by insertion.
        const FEW: usize = 16;
        let before =
            |a: &Life, b: &Life| (time(a) < time(b)) | ((time(a) == time(b)) & (a.row < b.row));
        if lives.len() > FEW {
            let ([low, _], [high, _]) =
                extremes::of_pairs(lives.iter().map(|life| [time(life); 2]));
            let last = lives.len() - 1;
            let scale = last as f64 / (high - low);
            let bucket = |life: &Life| (((time(life) - low) * scale) as u32 as usize).min(last);

            self.dealt.clear();
            memory::reserve(&mut self.dealt, lives.len())?;
            self.dealt.extend_from_slice(lives);
            self.buckets.clear();
            memory::reserve(&mut self.buckets, lives.len())?;
            self.buckets.resize(lives.len(), 0);
            lives.iter().for_each(|life| self.buckets[bucket(life)] += 1);
            let mut total = 0;
            let mut fullest = 0;
            for size in &mut self.buckets {
                fullest = fullest.max(*size);
                total += std::mem::replace(size, total);
            }
            for life in &self.dealt {
                let next = &mut self.buckets[bucket(life)];
                lives[*next as usize] = *life;
                *next += 1;
            }
            if fullest as usize > FEW {
                let mut from = 0;
                for &to in &self.buckets {
                    let bucket = &mut lives[std::mem::replace(&mut from, to as usize)..to as usize];
                    if bucket.len() > FEW {
                        let order = |a: usize, b: usize| {
                            before(&bucket[b], &bucket[a]).cmp(&before(&bucket[a], &bucket[b]))
                        };
                        let ranks = order::ranking(bucket.len(), &order)?;
                        self.dealt.clear();
                        self.dealt.extend(ranks.iter().map(|&rank| bucket[rank as usize]));
                        bucket.copy_from_slice(&self.dealt);
                    }
                }
            }
        }
        for next in 1..lives.len() {
            let life = lives[next];
            let mut at = next;
            while at > 0 && before(&life, &lives[at - 1]) {
                lives[at] = lives[at - 1];
                at -= 1;
            }
            lives[at] = life;
        }
        Ok(())
    }
}
