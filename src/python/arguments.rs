//! Python's dictionaries of arguments, as the library's types.

use perdure::{Area, Conditions, ExportOptions, Query, Result, Test, TotalsOptions};
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct QueryArguments {
    pub pattern: String,
    pub radius: Option<f64>,
    tau: f64,
    pub eps: f64,
    pub bridge: f64,
    pub window: Option<[f64; 2]>,
}

impl QueryArguments {
    pub fn query(&self) -> Result<Query> {
        let query = Query::for_contacts(self.tau).pattern(self.pattern.parse()?);
        let query = self.radius.map_or(query, |radius| query.radius(radius));
        let query = self.window.map_or(query, |[from, to]| query.window(from, to));
        Ok(query.eps(self.eps).bridge(self.bridge))
    }
}

#[derive(FromPyObject)]
enum AreaArgument {
    GeoJson(String),
    Bounds([f64; 4]),
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ConditionArguments {
    #[pyo3(item("where"))]
    where_: Vec<String>,
    area: Option<AreaArgument>,
    min_speed: Option<f64>,
    max_speed: Option<f64>,
    between: Option<[Vec<String>; 2]>,
    with: Vec<String>,
}

impl ConditionArguments {
    pub fn conditions(&self) -> Result<Conditions> {
        let parsed = |texts: &[String]| -> Result<Vec<Test>> {
            texts.iter().map(|text| text.parse()).collect()
        };
        let mut conditions = Conditions::default();
        conditions.where_ = parsed(&self.where_)?;
        conditions.area = match &self.area {
            Some(AreaArgument::GeoJson(text)) => Some(Area::from_geojson(text.as_bytes())?),
            &Some(AreaArgument::Bounds([west, south, east, north])) => {
                Some(Area::bounds(west, south, east, north)?)
            }
            None => None,
        };
        conditions.min_speed = self.min_speed;
        conditions.max_speed = self.max_speed;
        if let Some([first, second]) = &self.between {
            conditions.between = Some([parsed(first)?, parsed(second)?]);
        }
        conditions.with = parsed(&self.with)?;
        Ok(conditions)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct TotalsArguments {
    per: Option<f64>,
    origin: f64,
    at_least: f64,
    shuffles: u32,
    shift: Option<f64>,
    seed: u64,
}

impl TotalsArguments {
    pub fn options(&self) -> TotalsOptions {
        let options = TotalsOptions::new().origin(self.origin).at_least(self.at_least);
        let options = self.per.map_or(options, |per| options.per(per));
        let options = self.shift.map_or(options, |shift| options.shift(shift));
        options.shuffles(self.shuffles).seed(self.seed)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ExportArguments {
    format: String,
    top: Option<usize>,
    with_names: bool,
    with_attributes: Vec<String>,
    describe: bool,
}

impl ExportArguments {
    pub fn options(self) -> Result<ExportOptions> {
        let mut options = ExportOptions::default();
        options.format = self.format.parse()?;
        options.top = self.top;
        options.with_names = self.with_names;
        options.with_attributes = self.with_attributes;
        options.describe = self.describe;
        options.tidy = true;
        Ok(options)
    }
}
