//! The flags, and their help.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use perdure::{Dates, Decimal, Format, InputKind, Metric, Pattern, ReadOptions};

use super::conditions::ConditionFlags;

const EXAMPLES: &str = "Examples:
  perdure inspect stays.xlsx
  perdure count ballplayers.csv --radius 250km --tau 14y
  perdure list batters.csv --coords 'z_*' --radius 2 --tau 15 --pattern edge
  perdure spectrum ballplayers.csv --radius 250km --tau 10y,12y,14y
  perdure list ballplayers.csv --radius 250km --tau 14y --output trios.geojson
  perdure count harbor.csv --radius 300m --tau 5min --max-gap 10min
  perdure list teammates.csv --tau 12 --pattern group
  perdure totals harbor.csv --radius 300m --max-gap 10min --at-least 1h

Files may be delimited text, xlsx, JSON, JSON Lines, GeoJSON, GPX, KML, Parquet or Arrow, and may be
gzipped or in a zip.
Exit status: 0 on success, 1 for bad data, 2 for bad usage.";

/// Finds groups of points that stayed close to each other for a long time.
#[derive(Parser)]
#[command(name = "perdure", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print what was detected in a file, what was skipped, and a sensible radius and tau
    Inspect(Input),
    /// Print the number of durable patterns
    Count(Question),
    /// Print the durable patterns, one to a line
    List {
        #[command(flatten)]
        output: MeetingOutput,
        #[command(flatten)]
        question: Question,
    },
    /// Print the number of patterns at each of several comma-separated taus
    Spectrum(Question),
    /// Print the most durable patterns, best first
    Top {
        /// How many
        #[arg(short, default_value_t = 10)]
        k: usize,
        #[command(flatten)]
        output: MeetingOutput,
        #[command(flatten)]
        question: Question,
    },
    /// Print how long each pair, or other set, was together in all, and whether that beats chance
    Totals(Box<Totalling>),
    /// Follow rows as they come, and report patterns as they mature and end
    #[command(after_help = WATCH)]
    Watch(Box<Watch>),
}

const WATCH: &str = r#"Fixes, contacts and visits come as CSV or JSON Lines, a row to a line, in order of time.
Points come as JSON Lines, each one of
  {"open": "a", "coords": [0, 1], "time": 5}
  {"close": "a", "time": 9}
and for them a radius with a unit means [longitude, latitude], and a tau with a unit ISO 8601 dates.
In any JSON Lines, {"time": 12} moves the clock on. Each line out is one of
  {"event":"matured","ids":["c","b","a"],"start":5}
  {"event":"ended","ids":["c","b","a"],"start":5,"end":9}"#;

#[derive(Args)]
#[command(
    mut_arg("files", |file| file.required(false).default_value("-")
        .help("CSV or JSON Lines, gzipped or not, or - for standard input")),
    mut_arg("strict", |strict| strict.help("Stop at the first bad line instead of passing over it")),
    mut_arg("skipped", |skipped| skipped.hide(true)),
    mut_arg("window", |window| window.hide(true)),
    mut_arg("threads", |threads| threads.hide(true)),
    mut_arg("sheet", |sheet| sheet.hide(true)),
)]
pub struct Watch {
    /// How long before the latest row another may be, and still be taken [default: 0]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub lateness: Option<String>,
    /// How far a row may move the clock [default: 1,000 times the greatest of tau, max-gap,
    /// bridge, lateness and the longest row]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub max_jump: Option<String>,
    #[command(flatten)]
    pub question: Question,
}

impl Watch {
    /// Whether a flag was given that points which open and close do not take.
    pub fn has_feed_flags(&self) -> bool {
        let Question { bridge, input, conditions, .. } = &self.question;
        let ColumnChoices { max_gap, hold, time, source, place, .. } = &input.columns;
        let flags = [&self.lateness, &self.max_jump, bridge, max_gap, hold, time, source, place];
        flags.iter().any(|flag| flag.is_some()) || conditions.is_given()
    }
}

#[derive(Args)]
pub struct Output {
    /// csv, jsonl or geojson; list also has graphml (the durable edges) and counts (how many
    /// patterns each point is in) [default: from the name of the output, or csv]
    #[arg(long, value_name = "F")]
    pub format: Option<Format>,
    /// In CSV, write names beside the ids
    #[arg(long)]
    pub with_names: bool,
    /// Also write these attributes of each member
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    pub with_attributes: Vec<String>,
    /// The unit in which durations are written: ms, s, min, h, d, w or y [default: that of tau]
    #[arg(long, value_name = "U")]
    pub unit: Option<String>,
    /// Write to a file, which appears whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
#[command(
    mut_arg("tau", |tau| tau.required(false).default_value("0")
        .help("How long a meeting must last to be counted")),
    mut_arg("pattern", |pattern| pattern.default_value("edge")),
    mut_arg("unit", |unit| unit.help(
        "The unit in which durations are written: ms, s, min, h, d, w or y [default: that of \
         at-least or tau, or one that suits the data]"
    )),
    mut_arg("format", |format| format.help(
        "csv, jsonl or graphml (a weighted edge for each pair) [default: from the name of the \
         output, or csv]"
    )),
)]
pub struct Totalling {
    /// Give a total for each period of this length, such as 1d
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub per: Option<String>,
    /// A time at which a period starts [default: 0, which for dates is midnight UTC]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, requires = "per")]
    pub origin: Option<String>,
    /// Keep only the totals that are at least this long
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub at_least: Option<String>,
    /// Test each share against so many shuffles of the tracks or visits in time, such as 199
    #[arg(long, value_name = "N")]
    pub shuffles: Option<u32>,
    /// Shuffles move an entity by a whole number of these [default: a day for dates that span a
    /// week, or else a thousandth of the span]
    #[arg(long, value_name = "D", allow_hyphen_values = true, requires = "shuffles")]
    pub shift: Option<String>,
    /// One seed gives one answer [default: 0]
    #[arg(long, value_name = "N", requires = "shuffles")]
    pub seed: Option<u64>,
    /// Add the pairs' totals up by the two values of this attribute
    #[arg(long, value_name = "COLUMN")]
    #[arg(conflicts_with_all = ["shuffles", "with_names", "with_attributes"])]
    pub by: Option<String>,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub question: Question,
}

#[derive(Args)]
pub struct MeetingOutput {
    #[command(flatten)]
    pub file: Output,
    /// For tracks, add how near the members came, when and where, and how far they travelled;
    /// for visits, add the place
    #[arg(long)]
    pub describe: bool,
    /// Name the unit of the durability, and round it and the times to what the data can tell
    #[arg(long)]
    pub tidy: bool,
}

#[derive(Args)]
pub struct Question {
    /// Points this close are adjacent; with latitudes and longitudes, add m, km, mi or nmi.
    /// Contacts and visits take none
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub radius: Option<String>,
    /// How long a pattern must last; with dates, add ms, s, min, h, d, w or y
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub tau: String,
    #[command(flatten)]
    pub shape: Shape,
    /// For tracks and contact lists: join the contacts of a pair that are at most this long apart
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    pub bridge: Option<String>,
    /// Clip every lifespan to this period first
    #[arg(long, value_name = "FROM,TO", allow_hyphen_values = true)]
    pub window: Option<String>,
    /// Threads to use; the output is the same for any number [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroU16>,
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub conditions: ConditionFlags,
}

#[derive(Args)]
pub struct Shape {
    /// From 0 (exact) to 1: also admit some patterns that need a radius up to 1 + E times as large
    #[arg(long, value_name = "E", default_value_t = 0.0, allow_negative_numbers = true)]
    pub eps: f64,
    #[arg(long, value_name = "P", default_value = "triangle")]
    #[arg(help = format!("{} (m is at most 8, except for group and herd)", Pattern::names()))]
    pub pattern: Pattern,
}

#[derive(Args)]
pub struct Input {
    /// A table of points, tracks, contacts or visits, or - for standard input; or several files, a
    /// folder or a zip, in which a file with no id column is one entity
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// euclidean, manhattan, chebyshev, minkowski:p, cosine or haversine [default: from the columns]
    #[arg(long, value_name = "M")]
    metric: Option<Metric>,
    /// Write every skipped row, with the reason, to a CSV file
    #[arg(long, value_name = "FILE")]
    pub skipped: Option<PathBuf>,
    /// A table with a row for each id, whose columns become attributes of those entities
    #[arg(long, value_name = "FILE")]
    pub entities: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnChoices,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the file (all detected by default)")]
struct ColumnChoices {
    /// What a row is: points, tracks (fixes with an id and a time), contacts (two ids) or visits
    /// (an id at a named place)
    #[arg(long, value_name = "K")]
    kind: Option<InputKind>,
    /// The coordinate columns: names, or a pattern such as 'z_*'
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    coords: Vec<String>,
    /// The latitude column
    #[arg(long, value_name = "C")]
    lat: Option<String>,
    /// The longitude column
    #[arg(long, value_name = "C")]
    lon: Option<String>,
    /// The start column, or its pieces: date,time
    #[arg(long, value_name = "C")]
    start: Option<String>,
    /// The end column, or its pieces, or '' for none
    #[arg(long, value_name = "C")]
    end: Option<String>,
    /// A column of durations, in place of an end
    #[arg(long, value_name = "C")]
    duration: Option<String>,
    /// The unit of durations that are bare numbers: ms, s, min, h, d, w or y
    #[arg(long, value_name = "U")]
    duration_unit: Option<String>,
    /// The column that times a fix or a contact, or its pieces
    #[arg(long, value_name = "C")]
    time: Option<String>,
    /// The column with one id of each contact, or several
    #[arg(long, value_name = "C")]
    source: Option<String>,
    /// The column with the other
    #[arg(long, value_name = "C")]
    target: Option<String>,
    /// The column that names the place of each visit, such as a ward or a feeder
    #[arg(long, value_name = "C")]
    place: Option<String>,
    /// How long a contact or a visit at an instant lasts [default: the sampling step]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    hold: Option<String>,
    /// An entity is absent between fixes further apart than this [default: from the steps]
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_gap: Option<String>,
    /// The id column, or several, or '' for none; rows with one id are one entity
    #[arg(long, value_name = "C")]
    id: Option<String>,
    /// The column of names, or '' for none
    #[arg(long, value_name = "C")]
    name: Option<String>,
    /// In a contact list, an attribute of entities that is in two columns: class=4,5. Repeatable
    #[arg(long, value_name = "NAME=A,B")]
    attribute: Vec<String>,
    /// Columns to give no role
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    ignore: Vec<String>,
    /// The encoding of a text file, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// When a blank end closes [default: the latest time in the file]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    as_of: Option<String>,
    /// How times are written: day-first, month-first, year-first, spreadsheet, unix, unix-ms,
    /// before-present or numbers
    #[arg(long, value_name = "FORM")]
    dates: Option<Dates>,
    /// The first of the hundred years that years of two digits lie in
    #[arg(long, value_name = "YEAR")]
    century: Option<u16>,
    /// What times that are plain numbers count: ms, s, min, h, d, w or y
    #[arg(long, value_name = "U")]
    time_unit: Option<String>,
    /// What coordinates in a plane count: m, km, mi or nmi
    #[arg(long, value_name = "U")]
    length_unit: Option<String>,
    /// Skip rows at latitude 0, longitude 0
    #[arg(long)]
    skip_origin: bool,
    /// Keep the rows that the file marks as bad, and join a track across its segments
    #[arg(long)]
    keep_marked: bool,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<Decimal>,
    /// Fail on an unusable row instead of skipping it
    #[arg(long)]
    strict: bool,
}

impl Input {
    pub fn options(&self) -> ReadOptions {
        let choices = self.columns.clone();
        let mut options = ReadOptions::default();
        options.metric = self.metric.clone();
        options.coords = choices.coords;
        options.lat = choices.lat;
        options.lon = choices.lon;
        options.start = choices.start;
        options.end = choices.end;
        options.duration = choices.duration;
        options.duration_unit = choices.duration_unit;
        options.id = choices.id;
        options.name = choices.name;
        options.time = choices.time;
        options.source = choices.source;
        options.target = choices.target;
        options.place = choices.place;
        options.hold = choices.hold;
        options.max_gap = choices.max_gap;
        options.attribute = choices.attribute;
        options.ignore = choices.ignore;
        options.encoding = choices.encoding;
        options.kind = choices.kind;
        options.century = choices.century;
        options.skip_origin = choices.skip_origin;
        options.keep_marked = choices.keep_marked;
        options.sheet = choices.sheet;
        options.as_of = choices.as_of;
        options.dates = choices.dates;
        options.decimal = choices.decimal;
        options.strict = choices.strict;
        options.time_unit = choices.time_unit;
        options.length_unit = choices.length_unit;
        options
    }
}
