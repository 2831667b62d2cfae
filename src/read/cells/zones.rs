//! Time zones by name. The machine's own play no part.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use jiff::Timestamp;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase};

use crate::dataset::SECOND;

/// Only abbreviations with one meaning: CST, BST and IST have several.
pub const ZONES: [Zone; 14] = [
    Zone { name: "z", hours: 0 },
    Zone { name: "utc", hours: 0 },
    Zone { name: "gmt", hours: 0 },
    Zone { name: "cet", hours: 1 },
    Zone { name: "cest", hours: 2 },
    Zone { name: "eet", hours: 2 },
    Zone { name: "eest", hours: 3 },
    Zone { name: "jst", hours: 9 },
    Zone { name: "est", hours: -5 },
    Zone { name: "edt", hours: -4 },
    Zone { name: "mst", hours: -7 },
    Zone { name: "mdt", hours: -6 },
    Zone { name: "pst", hours: -8 },
    Zone { name: "pdt", hours: -7 },
];

pub struct Zone {
    pub name: &'static str,
    /// Ahead of UTC.
    pub hours: i8,
}

/// Set when a date names a region, but this build has no copy of the IANA database.
pub static LACKED_REGIONS: AtomicBool = AtomicBool::new(false);

/// From the copy that is built in, so that every machine agrees.
pub fn region(name: &str) -> Option<TimeZone> {
    static REGIONS: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);
    if REGIONS.is_definitively_empty() && name.contains('/') {
        LACKED_REGIONS.store(true, Ordering::Relaxed);
    }
    REGIONS.get(name).ok()
}

/// The instant at which a region's clocks show `local`: the first, if they show it twice.
pub fn in_region(local: f64, region: &TimeZone) -> Option<f64> {
    let shown = Offset::UTC.to_datetime(Timestamp::from_millisecond(local as i64).ok()?);
    let (AmbiguousOffset::Unambiguous { offset }
    | AmbiguousOffset::Gap { before: offset, .. }
    | AmbiguousOffset::Fold { before: offset, .. }) = region.to_ambiguous_timestamp(shown).offset();
    Some(local - f64::from(offset.seconds()) * SECOND)
}
