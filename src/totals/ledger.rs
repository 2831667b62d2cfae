//! A number for each set of members and period.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::model::{Result, fail, memory};

/// The most totals that may be added up, before `atLeast` drops any. So many take about 1.5 GB.
pub const MAX_TOTALS: usize = 10_000_000;

/// What one total is of. Keys are ordered as ties between totals are.
#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key<'a> {
    /// Ascending.
    pub members: &'a [u32],
    pub period: i64,
}

/// Keys, numbered in order of first appearance.
pub struct Ledger {
    /// A table cannot pause as it grows, so there are many. Each takes another share of the hashes,
    /// which makes them grow at different times.
    numbers: Vec<HashTable<u32>>,
    keys: Keys,
}

const TABLES: usize = 128;

/// The table for a hash. It goes by middle bits, since the tables use the lowest and the highest.
#[inline]
fn table_of(hash: u64) -> usize {
    const SHARES: u32 = 1 << 16;
    let share = (hash >> 32) as u32 % SHARES;
    // The share of a table falls smoothly from the first to the last, to a third.
    let bent = (share + share * share / SHARES) / 2;
    (bent * TABLES as u32 / SHARES) as usize
}

impl Default for Ledger {
    fn default() -> Self {
        Self { numbers: vec![HashTable::new(); TABLES], keys: Keys::default() }
    }
}

#[derive(Default)]
struct Keys {
    entries: Vec<Entry>,
    members: Vec<u32>,
}

struct Entry {
    period: i64,
    first_member: u32,
    size: u32,
}

impl Keys {
    #[inline]
    fn get(&self, number: usize) -> Key<'_> {
        let Entry { period, first_member, size } = self.entries[number];
        Key { members: &self.members[first_member as usize..][..size as usize], period }
    }
}

fn hash(key: Key<'_>) -> u64 {
    FixedState::default().hash_one(key)
}

impl Ledger {
    pub fn len(&self) -> usize {
        self.keys.entries.len()
    }

    #[inline]
    pub fn key(&self, number: usize) -> Key<'_> {
        self.keys.get(number)
    }

    pub fn find(&self, key: Key<'_>) -> Option<usize> {
        let is_same = |&number: &u32| self.key(number as usize) == key;
        let hash = hash(key);
        self.numbers[table_of(hash)].find(hash, is_same).map(|&number| number as usize)
    }

    /// Gives the next number to a key that has none.
    pub fn add(&mut self, key: Key<'_>) -> Result<usize> {
        let number = self.len();
        let Self { numbers, keys } = self;
        let first_member = keys.members.len();
        if u32::try_from(first_member.saturating_add(key.members.len())).is_err() {
            fail!(Limit, "the sets have more than {} members in all; raise tau", u32::MAX);
        }
        memory::reserve(&mut keys.members, key.members.len())?;
        keys.members.extend_from_slice(key.members);
        let size = key.members.len() as u32;
        let entry = Entry { period: key.period, first_member: first_member as u32, size };
        memory::push(&mut keys.entries, entry)?;
        let rehash = |&number: &u32| hash(keys.get(number as usize));
        let own_hash = hash(key);
        let numbers = &mut numbers[table_of(own_hash)];
        if numbers.try_reserve(1, rehash).is_err() {
            memory::refuse(number, size_of::<u32>())?;
        }
        numbers.insert_unique(own_hash, number as u32, rehash);
        Ok(number)
    }
}
