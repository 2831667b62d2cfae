//! What GeoParquet and GeoArrow say about a column of geometry.

use super::json_syntax::{member, members, plain};
use crate::read::source::Geometry;

impl Geometry {
    /// From the entry `geo` of a Parquet file.
    pub fn of_geoparquet(about: &str) -> Option<Self> {
        let about = members(about).ok()?;
        let column = plain(member(&about, "primary_column")?);
        let own = member(&members(member(&about, "columns")?).ok()?, &column)?;
        let system = member(&members(own).ok()?, "crs").unwrap_or("OGC:CRS84");
        Some(Self::in_system(&column, system))
    }

    /// From the entry `ARROW:extension:metadata` of a field.
    pub fn of_geoarrow(column: &str, about: &str) -> Self {
        let system = members(about).ok().and_then(|about| member(&about, "crs"));
        Self::in_system(column, system.unwrap_or_default())
    }

    pub fn in_system(column: &str, system: &str) -> Self {
        const WEB_MERCATOR: [&str; 5] =
            ["Pseudo-Mercator", "Pseudo_Mercator", "Web_Mercator", ":3857", ":900913"];
        let is_mercator = WEB_MERCATOR.iter().any(|mark| system.contains(mark));
        let is_in_degrees = if is_mercator { Some(false) } else { is_in_degrees(system) };
        Self { column: column.to_owned(), is_in_degrees, is_mercator }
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
