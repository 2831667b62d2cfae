//! The kinds of input, under one name.

use crate::model::{Contacts, InputKind, Metric, Note, Points, Result, Tracks, Visits, memory};

/// The rows of a [`Dataset`](crate::Dataset), of any kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// Positions with lifespans.
    Points(Points),
    /// Things that move.
    Tracks(Tracks),
    /// A list of contacts.
    Contacts(Contacts),
    /// Stays at named places.
    Visits(Visits),
}

impl From<Points> for Input {
    fn from(points: Points) -> Self {
        Self::Points(points)
    }
}

impl From<Tracks> for Input {
    fn from(tracks: Tracks) -> Self {
        Self::Tracks(tracks)
    }
}

impl From<Contacts> for Input {
    fn from(contacts: Contacts) -> Self {
        Self::Contacts(contacts)
    }
}

impl From<Visits> for Input {
    fn from(visits: Visits) -> Self {
        Self::Visits(visits)
    }
}

impl Input {
    /// What a row is.
    pub fn kind(&self) -> InputKind {
        match self {
            Self::Points(_) => InputKind::Points,
            Self::Tracks(_) => InputKind::Tracks,
            Self::Contacts(_) => InputKind::Contacts,
            Self::Visits(_) => InputKind::Visits,
        }
    }

    /// How many rows it was given.
    pub fn rows(&self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Tracks(tracks) => tracks.order.given_rows,
            Self::Contacts(contacts) => contacts.rows.len(),
            Self::Visits(visits) => visits.rows.len(),
        }
    }

    /// Results name their members by numbers below this: the rows of points, or else entities.
    pub fn members(&self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Tracks(tracks) => tracks.entities(),
            Self::Contacts(contacts) => contacts.entities,
            Self::Visits(visits) => visits.entities,
        }
    }

    /// Shows `visit` each row, which end of it (0, or 1 for the target of a contact), and the member
    /// there.
    pub(super) fn each_row(&self, visit: &mut dyn FnMut(usize, usize, usize)) {
        match self {
            Self::Points(points) => (0..points.len()).for_each(|row| visit(row, 0, row)),
            Self::Tracks(tracks) => {
                for entity in 0..tracks.entities() {
                    tracks
                        .fixes_of(entity)
                        .for_each(|fix| visit(tracks.order.row_of(fix), 0, entity));
                }
            }
            Self::Contacts(contacts) => {
                for (row, contact) in contacts.rows.iter().enumerate() {
                    (0..2).for_each(|end| visit(row, end, contact.pair[end] as usize));
                }
            }
            Self::Visits(visits) => {
                for (row, stay) in visits.rows.iter().enumerate() {
                    visit(row, 0, stay.entity as usize);
                }
            }
        }
    }

    /// Marks the rows whose members are all marked.
    pub(super) fn rows_of(&self, members: &[bool]) -> Result<Vec<bool>> {
        let mut rows = memory::filled(true, self.rows())?;
        self.each_row(&mut |row, _, member| rows[row] &= members[member]);
        Ok(rows)
    }

    pub(crate) fn is_on_earth(&self) -> bool {
        match self {
            Self::Points(Points { metric, .. }) | Self::Tracks(Tracks { metric, .. }) => {
                matches!(metric, Metric::Haversine)
            }
            Self::Contacts(_) | Self::Visits(_) => false,
        }
    }

    /// What was noticed in checking it.
    pub(crate) fn notes(&self) -> Vec<Note> {
        match self {
            Self::Points(_) | Self::Visits(_) => Vec::new(),
            Self::Tracks(tracks) => tracks.notes(),
            Self::Contacts(contacts) => contacts.notes.clone(),
        }
    }

    /// From when to when each member is known of. It ends before it starts for a row that merged
    /// into another, and for an id that was only ever in contact with itself.
    pub(crate) fn lifespans(&self) -> Result<Vec<[f64; 2]>> {
        let mut lifespans = memory::filled([f64::INFINITY, f64::NEG_INFINITY], self.members())?;
        let mut include = |member: u32, [from, to]: [f64; 2]| {
            let [start, end] = &mut lifespans[member as usize];
            *start = start.min(from);
            *end = end.max(to);
        };
        match self {
            Self::Points(points) => {
                let merged = points.merged()?;
                for &row in &merged.rows {
                    include(row, [merged.starts[row as usize], merged.ends[row as usize]]);
                }
            }
            Self::Tracks(tracks) => {
                for stretch in tracks.stretches.iter() {
                    include(stretch.entity, tracks.span_of(stretch));
                }
            }
            Self::Contacts(contacts) => {
                for contact in contacts.contacts.iter() {
                    for entity in contact.pair {
                        include(entity, [contact.start, contact.end]);
                    }
                }
            }
            Self::Visits(visits) => {
                for visit in visits.rows.iter() {
                    include(visit.entity, [visit.start, visit.end]);
                }
            }
        }
        Ok(lifespans)
    }
}
