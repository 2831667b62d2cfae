//! The polygons of a GeoJSON file, as an area.

use serde_json::Value;

use crate::dataset::Area;
use crate::model::{Result, fail};

type Polygon = Vec<Vec<[f64; 2]>>;

impl Area {
    /// The polygons of a GeoJSON geometry, feature or collection.
    pub fn from_geojson(bytes: &[u8]) -> Result<Self> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let mut polygons = Vec::new();
        match serde_json::from_slice(bytes) {
            Ok(json) => gather(&json, &mut polygons)?,
            Err(error) => fail!(BadArgument, "the area is not GeoJSON: {error}"),
        }
        Self::polygons(polygons)
    }
}

/// The parser has bounded the depth.
fn gather(json: &Value, polygons: &mut Vec<Polygon>) -> Result<()> {
    let parts = match json["type"].as_str() {
        Some("Polygon") => {
            polygons.push(polygon(&json["coordinates"]));
            &[]
        }
        Some("MultiPolygon") => {
            polygons.extend(items(&json["coordinates"]).iter().map(polygon));
            &[]
        }
        Some("Feature") => std::slice::from_ref(&json["geometry"]),
        Some("FeatureCollection") => items(&json["features"]),
        Some("GeometryCollection") => items(&json["geometries"]),
        _ => fail!(
            BadArgument,
            "the area has a part of the type {}; give only polygons",
            json["type"]
        ),
    };
    parts.iter().try_for_each(|part| gather(part, polygons))
}

fn items(json: &Value) -> &[Value] {
    json.as_array().map_or(&[], Vec::as_slice)
}

/// What is not a number becomes NaN, which the area refuses.
fn polygon(rings: &Value) -> Polygon {
    let place = |place: &Value| [0, 1].map(|axis| place[axis].as_f64().unwrap_or(f64::NAN));
    items(rings).iter().map(|ring| items(ring).iter().map(place).collect()).collect()
}
