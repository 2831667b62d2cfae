//! What a caller may say about an export.

use std::str::FromStr;

use crate::model::{Error, Result, fail};

/// Choices for [`Graph::export`](crate::Graph::export) and [`Totals::export`](crate::Totals::export).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The default is CSV.
    pub format: Format,
    /// Durabilities are divided by this: 86,400,000 gives days, for dates. The default is 1.
    pub unit: Option<f64>,
    /// In CSV, writes names beside the ids.
    pub with_names: bool,
    /// Writes only so many of the most durable results, best first.
    pub top: Option<usize>,
    /// For tracks and visits, adds what [`Graph::describe`](crate::Graph::describe) gives.
    pub describe: bool,
    /// Adds these attributes of each member.
    pub with_attributes: Vec<String>,
    /// Names the unit of the durabilities, and rounds them and the times to what the data can
    /// tell. Totals are always written so. Without a `unit`, it takes one that suits the data.
    pub tidy: bool,
    /// For the totals of pairs, adds them up by the two values of this attribute.
    pub by: Option<String>,
}

/// The format of an export. Parses from the names that the other interfaces use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A row for each result, or for each member of a group.
    #[default]
    Csv,
    /// An object for each result.
    JsonLines,
    /// A feature for each result. It needs positions on Earth.
    GeoJson,
    /// The durable graph.
    GraphMl,
    /// CSV with each member and the number of results that it is in.
    Counts,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text {
            "csv" => Self::Csv,
            "jsonl" => Self::JsonLines,
            "geojson" => Self::GeoJson,
            "graphml" => Self::GraphMl,
            "counts" => Self::Counts,
            _ => fail!(
                BadArgument,
                "unknown format {text:?}; use csv, jsonl, geojson, graphml or counts"
            ),
        })
    }
}
