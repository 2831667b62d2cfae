//! What GeoParquet and GeoArrow say about a column of geometry.

use super::json_syntax::{member, members, plain};
use crate::read::source::Geometry;

impl Geometry {
    /// From the entry `geo` of a Parquet file.
    pub fn of_geoparquet(about: &str) -> Option<Self> {
        let about = members(about).ok()?;
        let column = plain(member(&about, "primary_column")?);
        let own = member(&members(member(&about, "columns")?).ok()?, &column)?;
        let is_in_degrees = member(&members(own).ok()?, "crs").map_or(Some(true), is_in_degrees);
        Some(Self { column: column.into_owned(), is_in_degrees })
    }

    /// From the entry `ARROW:extension:metadata` of a field.
    pub fn of_geoarrow(column: &str, about: &str) -> Self {
        let system = members(about).ok().and_then(|about| member(&about, "crs"));
        Self { column: column.to_owned(), is_in_degrees: system.and_then(is_in_degrees) }
    }
}

/// Judges a coordinate reference system in PROJJSON, in WKT or as a code.
fn is_in_degrees(system: &str) -> Option<bool> {
    // A projected system names the geographic one that it is based on, so it is looked for first.
    let mentions = |marks: &[&str]| marks.iter().any(|mark| system.contains(mark));
    if mentions(&["ProjectedCRS", "EngineeringCRS", "PROJCRS", "PROJCS"]) {
        return Some(false);
    }
    mentions(&["GeographicCRS", "GEOGCRS", "GEOGCS", "CRS84", ":4326"]).then_some(true)
}
