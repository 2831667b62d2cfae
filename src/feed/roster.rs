//! The ids that a feed knows, each with a number that is used again once it is forgotten.

use std::collections::HashMap;
use std::hash::Hash;

use foldhash::fast::RandomState;

use crate::model::{Result, memory};

/// A feed forgets no id until it knows this many.
const LEAST_CROWD: usize = 4096;

pub struct Roster<Id> {
    numbers: HashMap<Id, u32, RandomState>,
    /// By number.
    ids: Vec<Option<Id>>,
    unused: Vec<u32>,
    /// It is worth forgetting once it knows this many.
    crowd: usize,
    pub least_crowd: usize,
}

impl<Id: Hash + Eq + Clone> Roster<Id> {
    pub fn new() -> Self {
        Self {
            numbers: HashMap::default(),
            ids: Vec::new(),
            unused: Vec::new(),
            crowd: 0,
            least_crowd: LEAST_CROWD,
        }
    }

    /// The numbers are below this.
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// An id's number, and whether the id is new.
    #[inline]
    pub fn enrol(&mut self, id: &Id) -> Result<(u32, bool)> {
        if let Some(&number) = self.numbers.get(id) {
            return Ok((number, false));
        }
        if self.numbers.try_reserve(1).is_err() {
            memory::refuse(2 * self.numbers.len(), size_of::<(Id, u32)>())?;
        }
        let number = self.unused.pop().unwrap_or(self.ids.len() as u32);
        if number as usize == self.ids.len() {
            memory::push(&mut self.ids, None)?;
        }
        self.ids[number as usize] = Some(id.clone());
        self.numbers.insert(id.clone(), number);
        Ok((number, true))
    }

    pub fn id(&self, number: u32) -> &Id {
        self.ids[number as usize].as_ref().expect("a number that is in use has its id")
    }

    pub fn ids(&self) -> impl Iterator<Item = &Id> {
        self.ids.iter().flatten()
    }

    pub fn is_crowded(&self) -> bool {
        self.numbers.len() >= self.crowd.max(self.least_crowd)
    }

    /// Forgets the ids whose numbers are not marked, unless it knows few.
    pub fn keep(&mut self, marks: &[bool]) -> Result<()> {
        if !self.is_crowded() {
            return Ok(());
        }
        for (number, _) in (0..marks.len()).zip(marks).filter(|&(_, &is_marked)| !is_marked) {
            if let Some(id) = self.ids[number].take() {
                self.numbers.remove(&id);
                memory::push(&mut self.unused, number as u32)?;
            }
        }
        self.crowd = 2 * self.numbers.len();
        Ok(())
    }
}
