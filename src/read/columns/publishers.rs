//! The publishers whose files are known: how each is recognised, which columns have its roles, and
//! which rows it marks as bad. A new publisher is one entry, and a row in `docs/files.md`.
//!
//! A column is given as patterns with spaces between them, the best first. They match its name in
//! lower case with only its letters and digits, and `*` stands for anything.

use crate::model::InputKind::{self, Contacts, Tracks};
use crate::read::Reason;

pub struct Publisher {
    pub name: &'static str,
    /// The columns that a file must all have.
    pub signs: &'static [&'static str],
    /// A word that the first line above the data must have.
    pub title: Option<&'static str>,
    /// Without one, its files are read as any other, but for what they mark.
    pub kind: Option<InputKind>,
    /// A role that is not named here, or that a file lacks, is found as in any file.
    pub time: &'static str,
    pub id: &'static str,
    pub lat: &'static str,
    pub lon: &'static str,
    /// The columns that together are the source of a contact, and then those of its target.
    pub pair: [&'static [&'static str]; 2],
    /// Whether sources and targets are numbered apart, so that no source is also a target.
    pub has_two_sides: bool,
    /// A track is broken wherever this column changes.
    pub segment: &'static str,
    /// Nothing that it tracks is faster, in metres a second.
    pub top_speed: Option<f64>,
    pub marks: &'static [Mark],
}

/// A way in which a file says that a row is not to be used.
pub struct Mark {
    /// Every column that matches counts. [`IDS`] stands for those that hold the ids.
    pub columns: &'static str,
    pub test: Test,
    /// A column that overrules the mark where it is true.
    pub unless: &'static str,
    pub reason: Reason,
    /// Completes "which marks …".
    pub meaning: &'static str,
}

pub enum Test {
    /// The cell is one of these, in any case.
    Is(&'static [&'static str]),
    /// The cell is a time more than so many seconds before that of the row.
    Older(f64),
}

pub const IDS: &str = "(ids)";
pub const TRUE: &[&str] = &["true", "t", "1", "yes"];
/// Ids that stand for an empty scan, a stranger, or a detection that was given to no track.
pub const NOBODY: &[&str] =
    &["-1", "-2", "−1", "−2", "-99", "-999", "-9999", "unknown", "unidentified"];
const FALSE: &[&str] = &["false", "f", "0", "no"];

const ANYONE: Publisher = Publisher {
    name: "",
    signs: &[],
    title: None,
    kind: None,
    time: "",
    id: "",
    lat: "",
    lon: "",
    pair: [&[], &[]],
    has_two_sides: false,
    segment: "",
    top_speed: None,
    marks: &[],
};

const fn mark(columns: &'static str, values: &'static [&str], meaning: &'static str) -> Mark {
    Mark { columns, test: Test::Is(values), unless: "", reason: Reason::MarkedBad, meaning }
}

const fn nobody(columns: &'static str, values: &'static [&str]) -> Mark {
    Mark { reason: Reason::NobodysId, ..mark(columns, values, "an unknown or absent entity") }
}

/// Of those that a file matches, the first with a kind gives the roles, and all give their marks.
pub const PUBLISHERS: &[Publisher] = &[
    Publisher {
        name: "Movebank",
        signs: &["timestamp", "locationlong", "locationlat"],
        kind: Some(Tracks),
        time: "timestamp",
        id: "individuallocalidentifier individualid taglocalidentifier",
        lat: "locationlat",
        lon: "locationlong",
        top_speed: Some(80.0),
        marks: &[
            mark("visible", FALSE, "an outlier"),
            Mark { unless: "manuallymarkedvalid", ..mark("*markedoutlier", TRUE, "an outlier") },
        ],
        ..ANYONE
    },
    Publisher {
        name: "AIS",
        signs: &["mmsi", "*timestamp* *datetime* time t msgtime"],
        kind: Some(Tracks),
        time: "basedatetime",
        id: "mmsi",
        top_speed: Some(80.0),
        marks: &[
            nobody("mmsi", &["0", "000000000"]),
            Mark {
                reason: Reason::NoPosition,
                ..mark("lon long longitude", &["181"], "an unknown position")
            },
            mark(
                "typeofmobile",
                &["base station", "aton"],
                "a base station or an aid to navigation, and no ship",
            ),
        ],
        ..ANYONE
    },
    Publisher {
        name: "OpenSky",
        signs: &["icao24", "lastposupdate lastposition timeposition"],
        kind: Some(Tracks),
        time: "time timestamp timeposition",
        id: "icao24",
        marks: &[Mark {
            // A state is repeated for five minutes after an aircraft was last heard.
            test: Test::Older(15.0),
            reason: Reason::StalePosition,
            ..mark(
                "lastposupdate lastposition timeposition",
                &[],
                "the position as older than the row",
            )
        }],
        ..ANYONE
    },
    Publisher {
        name: "GTFS-realtime",
        signs: &["*vehicleid", "*timestamp", "*positionlatitude *routeid"],
        kind: Some(Tracks),
        time: "*vehicletimestamp timestamp",
        id: "*vehicleid",
        ..ANYONE
    },
    Publisher {
        name: "Traccar",
        signs: &["deviceid", "fixtime"],
        kind: Some(Tracks),
        time: "fixtime",
        id: "deviceid",
        marks: &[Mark { reason: Reason::StalePosition, ..mark("outdated", TRUE, "an old fix") }],
        ..ANYONE
    },
    Publisher {
        name: "OwnTracks",
        signs: &["tst", "tid topic"],
        kind: Some(Tracks),
        time: "isotst tst",
        id: "tid topic",
        marks: &[mark("type", &["waypoint"], "the centre of a region, and no fix")],
        ..ANYONE
    },
    Publisher {
        name: "GLATOS",
        signs: &["animalid", "detectiontimestamputc", "deploylat", "deploylong"],
        kind: Some(Tracks),
        time: "detectiontimestamputc",
        id: "animalid",
        lat: "deploylat",
        lon: "deploylong",
        marks: &[mark("passedfilter", FALSE, "a false detection")],
        ..ANYONE
    },
    Publisher {
        name: "Argos",
        signs: &["argoslc lc locationclass locationquality locquality"],
        marks: &[mark(
            "argoslc lc locationclass locationquality locquality",
            &["z"],
            "an invalid location",
        )],
        ..ANYONE
    },
    Publisher {
        name: "Metrica",
        signs: &["period", "frame", "times"],
        kind: Some(Tracks),
        time: "times",
        ..ANYONE
    },
    Publisher {
        name: "GPX",
        signs: &["trkseg tracksegid"],
        segment: "trkseg tracksegid",
        ..ANYONE
    },
    Publisher {
        name: "SocioPatterns",
        signs: &["h1", "m1", "h2", "m2"],
        kind: Some(Contacts),
        pair: [&["h1", "m1"], &["h2", "m2"]],
        ..ANYONE
    },
    Publisher {
        name: "KONECT",
        title: Some("bip"),
        kind: Some(Contacts),
        pair: [&["column1"], &["column2"]],
        has_two_sides: true,
        ..ANYONE
    },
    Publisher {
        marks: &[
            mark("valid isvalid validfix fixvalid gpsvalid", FALSE, "an invalid row"),
            mark("outlier isoutlier invalid", TRUE, "an outlier"),
            nobody(IDS, NOBODY),
        ],
        ..ANYONE
    },
];
