//! Where exact contacts come from.

use std::sync::{Arc, Mutex};

use super::edges::EdgeFinding;
use super::exact::ExactContacts;
use super::tracks::{Finding, TrackSet};
use crate::collections::lock;
use crate::engine::{Backend, follow};
use crate::model::pace::Pace;
use crate::model::{Contact, Result, Sides, memory};

#[derive(Clone)]
pub enum Source {
    List(Arc<ExactContacts>),
    Placed(Arc<PlacedSource>),
}

/// Entities with positions, whose contacts are found for each radius.
pub struct PlacedSource {
    pub places: Places,
    /// Only the contacts that join each of these count.
    between: Vec<Sides>,
    /// The contacts last found, since queries tend to come in runs with one radius.
    latest: Mutex<Option<Found>>,
}

#[derive(Clone)]
pub enum Places {
    Tracks(Arc<TrackSet>),
    /// Points that stand still, behind their own back end. Each row is an entity.
    Points {
        backend: Arc<dyn Backend>,
        rows: usize,
    },
}

#[derive(Clone)]
struct Found {
    radius: f64,
    exact: Arc<ExactContacts>,
}

/// The share of a search's progress that goes to finding the contacts, before they are sorted.
const FINDING_SHARE: f64 = 0.9;

impl Source {
    pub fn placed(places: Places) -> Self {
        Self::placed_between(places, Vec::new())
    }

    fn placed_between(places: Places, between: Vec<Sides>) -> Self {
        Self::Placed(Arc::new(PlacedSource { places, between, latest: Mutex::new(None) }))
    }

    /// The same source, less the contacts that do not join each of some pairs of sides.
    pub fn between(&self, between: &[Sides]) -> Result<Self> {
        Ok(match self {
            Self::Placed(source) => Self::placed_between(source.places.clone(), between.to_vec()),
            Self::List(all) => {
                let mut contacts = memory::collect(all.contacts.iter().copied())?;
                keep_between(&mut contacts, between);
                Self::List(Arc::new(ExactContacts::new(all.entities, contacts, all.shortest)))
            }
        })
    }
}

impl PlacedSource {
    pub fn tracks(&self) -> Option<&TrackSet> {
        match &self.places {
            Places::Tracks(tracks) => Some(tracks),
            Places::Points { .. } => None,
        }
    }

    pub fn latest_at(&self, radius: f64) -> Option<Arc<ExactContacts>> {
        let latest = lock(&self.latest).clone();
        latest.filter(|found| found.radius == radius).map(|found| found.exact)
    }

    /// Finds the contacts at a radius, less those that are shorter than `shortest`, and remembers
    /// them.
    pub async fn search(
        self: Arc<Self>,
        radius: f64,
        shortest: f64,
        pace: Pace,
    ) -> Result<Arc<ExactContacts>> {
        // The stale contacts are dropped first, so that their memory can serve the new ones.
        *lock(&self.latest) = None;
        let mut contacts = match &self.places {
            Places::Tracks(tracks) => {
                let mut finding = Finding::new(tracks.clone(), radius, shortest)?;
                follow(&mut finding, FINDING_SHARE, &pace).await?;
                finding.into_contacts(&pace).await?
            }
            Places::Points { backend, .. } => {
                let mut finding = Box::new(EdgeFinding::new(&**backend, radius, shortest)?);
                follow(&mut *finding, FINDING_SHARE, &pace).await?;
                finding.into_contacts(&pace).await?
            }
        };
        keep_between(&mut contacts, &self.between);
        let entities = match &self.places {
            Places::Tracks(tracks) => tracks.entities,
            Places::Points { rows, .. } => *rows,
        };
        let exact = Arc::new(ExactContacts::new(entities, contacts, shortest));
        *lock(&self.latest) = Some(Found { radius, exact: exact.clone() });
        Ok(exact)
    }
}

fn keep_between(contacts: &mut Vec<Contact>, between: &[Sides]) {
    for sides in between {
        contacts.retain(|contact| sides.are_joined_by(contact));
    }
}
