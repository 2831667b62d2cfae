//! What the decoders of Parquet and of Arrow both offer.

use crate::model::Result;
use crate::read::formats::grid::Column;
use crate::read::source::Geometry;

/// How many rows are turned into cells at a time, however long the file's own batches are.
pub const RUN: usize = 4096;

/// What a file states about itself.
#[derive(Default)]
pub struct Outline {
    pub header: Vec<String>,
    pub rows: u64,
    /// In bytes.
    pub unpacked: u64,
    pub geometry: Option<Geometry>,
}

/// Receives runs of rows, with a column for each name in the header, for as long as it returns true.
pub type RunVisitor<'a> = dyn FnMut(Vec<Column>) -> Result<bool> + 'a;

pub trait Decoder {
    /// It unpacks nothing, so that a file past the limits is refused at no cost.
    fn outline(&self) -> Result<Outline>;

    /// Columns that are not `wanted` may be left empty. Until it is known which are, so may those
    /// that are damaged.
    fn decode(&self, wanted: Option<&[bool]>, visit: &mut RunVisitor<'_>) -> Result<()>;
}

/// What a field says of itself, if it is one of GeoArrow.
pub fn geometry_of(field: &arrow_schema::Field) -> Option<Geometry> {
    let about = |key: &str| field.metadata().get(key).map_or("", |text| &**text);
    about("ARROW:extension:name")
        .starts_with("geoarrow")
        .then(|| Geometry::of_geoarrow(field.name(), about("ARROW:extension:metadata")))
}
