//! The rows of a feed of contacts or of visits, which wait their turn.

use std::collections::VecDeque;

use super::links::{Links, Profile};
use super::source::{Arrival, Source};
use crate::model::{Contact, Result, memory};

const APPETITE: usize = 4096;

pub struct Rota {
    /// The rows that start at the horizon or later, in order of start.
    waiting: VecDeque<Arrival>,
    horizon: f64,
    /// For visits, who is at each place.
    stays: Option<Vec<Vec<Stay>>>,
}

#[derive(Clone, Copy)]
struct Stay {
    entity: u32,
    end: f64,
}

impl Rota {
    pub fn new(has_places: bool) -> Self {
        let stays = has_places.then(Vec::new);
        Self { waiting: VecDeque::new(), horizon: f64::NEG_INFINITY, stays }
    }
}

impl Source for Rota {
    fn take(&mut self, rows: &[Arrival], _: &[f64], _: &mut Vec<u32>) -> Result<()> {
        if self.waiting.try_reserve(rows.len()).is_err() {
            memory::refuse(self.waiting.len() + rows.len(), size_of::<Arrival>())?;
        }
        for row in rows.iter().filter(|row| row.passes) {
            let place = self.waiting.partition_point(|other| other.start <= row.start);
            self.waiting.insert(place, *row);
        }
        Ok(())
    }

    fn advance(&mut self, sealed: f64, links: &mut Links, profiles: &[Profile]) -> Result<f64> {
        while let Some(&Arrival { entity, other, start, end, .. }) = self.waiting.front()
            && start < sealed
        {
            self.waiting.pop_front();
            let mut meet = |partner: u32, end: f64| {
                let pair = [entity.min(partner), entity.max(partner)];
                links.take(&Contact { pair, start, end }, profiles, &|_, _| false)
            };
            let Some(stays) = &mut self.stays else {
                meet(other, end)?;
                continue;
            };
            while stays.len() <= other as usize {
                memory::push(stays, Vec::new())?;
            }
            let present = &mut stays[other as usize];
            present.retain(|stay| stay.end >= start);
            for stay in present.iter().filter(|stay| stay.entity != entity) {
                meet(stay.entity, end.min(stay.end))?;
            }
            match present.iter_mut().find(|stay| stay.entity == entity) {
                Some(own) => own.end = own.end.max(end),
                None => memory::push(present, Stay { entity, end })?,
            }
        }
        self.horizon = sealed;
        Ok(sealed)
    }

    fn appetite(&self) -> usize {
        APPETITE
    }

    fn mark(&mut self, entities: &mut [bool], places: &mut [bool]) {
        for row in &self.waiting {
            entities[row.entity as usize] = true;
            let others = if self.stays.is_some() { &mut *places } else { &mut *entities };
            others[row.other as usize] = true;
        }
        for (place, present) in self.stays.iter_mut().flatten().enumerate() {
            present.retain(|stay| stay.end >= self.horizon);
            present.shrink_to_fit();
            places[place] |= !present.is_empty();
            present.iter().for_each(|stay| entities[stay.entity as usize] = true);
        }
    }

    #[cfg(test)]
    fn footprint(&self) -> usize {
        let stays = self.stays.iter().flatten().map(|present| 1 + present.len());
        self.waiting.len() + stays.sum::<usize>()
    }
}
