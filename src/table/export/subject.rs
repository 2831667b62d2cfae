//! The data that results refer to, and what its members are called.

use std::borrow::Cow;

use crate::model::{Contacts, Group, InputKind, Metric, Number, Points, Result, Tracks, memory};
use crate::table::numbers::without_noise;
use crate::table::{Table, times};

/// What the members are called.
pub trait Labels: Sync {
    fn id(&self, member: usize) -> &str;

    fn name(&self, member: usize) -> &str;

    /// The start and the end of a point as a file wrote them, or blanks.
    fn time_texts(&self, _row: usize) -> [&str; 2] {
        ["", ""]
    }
}

impl Labels for Table {
    fn id(&self, member: usize) -> &str {
        if self.kind() == InputKind::Points {
            self.id(member)
        } else {
            self.entities.ids.get(member)
        }
    }

    fn name(&self, member: usize) -> &str {
        if self.kind() == InputKind::Points {
            self.name(member)
        } else {
            self.entities.name(member)
        }
    }

    fn time_texts(&self, row: usize) -> [&str; 2] {
        self.time_texts(row)
    }
}

pub enum Members {
    Points(Points),
    Tracks(Tracks),
    /// For each entity, the start of its first contact and the end of its last.
    Contacts(Vec<[f64; 2]>),
}

impl Members {
    pub fn of_table(table: &Table) -> Result<Self> {
        match table.kind() {
            InputKind::Points => table.points().map(Self::Points),
            InputKind::Tracks => table.tracks().map(Self::Tracks),
            InputKind::Contacts => Self::of_contacts(&table.contacts()?),
        }
    }

    pub fn of_contacts(list: &Contacts) -> Result<Self> {
        let mut lives = memory::filled([f64::INFINITY, f64::NEG_INFINITY], list.entities)?;
        for contact in &list.contacts {
            for entity in contact.pair {
                let [start, end] = &mut lives[entity as usize];
                *start = start.min(contact.start);
                *end = end.max(contact.end);
            }
        }
        Ok(Self::Contacts(lives))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Tracks(tracks) => tracks.entities(),
            Self::Contacts(lives) => lives.len(),
        }
    }

    /// From when to when a member is known of.
    pub(super) fn life(&self, member: usize) -> [f64; 2] {
        match self {
            Self::Points(points) => [points.starts[member], points.ends[member]],
            Self::Tracks(tracks) => {
                let fixes = tracks.fixes_of(member);
                [tracks.times[fixes.start], tracks.times[fixes.end - 1]]
            }
            Self::Contacts(lives) => lives[member],
        }
    }

    /// Only a point has one.
    pub(super) fn position(&self, member: usize) -> &[f64] {
        if let Self::Points(points) = self { points.position(member) } else { &[] }
    }
}

pub struct Subject {
    pub members: Members,
    pub labels: Box<dyn Labels>,
    pub metric: Metric,
    pub has_dates: bool,
    /// The size of the unit in which durabilities are written.
    pub unit: f64,
    /// Whether CSV has names beside the ids.
    pub with_names: bool,
}

impl Subject {
    pub(super) fn is_geographic(&self) -> bool {
        matches!(self.metric, Metric::Haversine)
    }

    /// What the coordinates of points are called, if they are few enough to be worth writing.
    pub(super) fn axes(&self) -> &'static [&'static str] {
        match &self.members {
            Members::Points(_) if self.is_geographic() => &["longitude", "latitude"],
            Members::Points(points) => ["x", "y", "z"].get(..points.dim).unwrap_or_default(),
            Members::Tracks(_) | Members::Contacts(_) => &[],
        }
    }

    pub(super) fn time(&self, time: f64) -> String {
        times::show(time, self.has_dates)
    }

    /// The start and the end as a member's row wrote them, where one did.
    pub(super) fn written_times(&self, group: &Group<'_>) -> [Cow<'_, str>; 2] {
        let Members::Points(Points { starts, ends, .. }) = &self.members else {
            return [group.start, group.end].map(|time| self.time(time).into());
        };
        [(0, starts, group.start), (1, ends, group.end)].map(|(side, times, time)| {
            let rows = group.members.iter().map(|&row| row as usize);
            let mut texts =
                rows.filter(|&row| times[row] == time).map(|row| self.labels.time_texts(row)[side]);
            texts
                .find(|text| !times::is_open(text))
                .map_or_else(|| self.time(time).into(), Cow::from)
        })
    }

    pub(super) fn durability(&self, group: &Group<'_>) -> Number {
        Number(without_noise(group.durability, group.start.abs().max(group.end.abs())) / self.unit)
    }
}
