//! The flags that say which rows, contacts and results count.

use std::fs;
use std::path::Path;

use clap::Args;
use perdure::{Area, Conditions, Test, Units};

use super::files::unreadable;
use super::outcome::{Failure, Outcome};

#[derive(Args)]
#[command(next_help_heading = "Conditions")]
pub struct ConditionFlags {
    /// Only rows that pass a test count: type=Tug,Cargo or code=70..89 or 'speed>=1'. Repeatable
    #[arg(long = "where", value_name = "TEST")]
    where_: Vec<Test>,
    /// Only rows in a box count, or in the polygons of a GeoJSON file
    #[arg(long, value_name = "W,S,E,N|FILE", allow_hyphen_values = true)]
    area: Option<String>,
    /// For tracks: slower legs do not count; add m/s, km/h, mph or kn
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    min_speed: Option<String>,
    /// For tracks: spikes are dropped, and faster legs do not count
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    max_speed: Option<String>,
    /// A contact counts only if one entity passes the first test, and the other the second
    #[arg(long, value_names = ["TEST", "TEST"], num_args = 2, action = clap::ArgAction::Set)]
    between: Vec<Test>,
    /// A result counts only if one of its members passes a test. Repeatable
    #[arg(long, value_name = "TEST")]
    with: Vec<Test>,
}

impl ConditionFlags {
    pub fn tests_attributes(&self) -> bool {
        self.where_.len() + self.between.len() + self.with.len() > 0
    }

    pub fn is_given(&self) -> bool {
        let others = [&self.area, &self.min_speed, &self.max_speed];
        self.tests_attributes() || others.iter().any(|flag| flag.is_some())
    }

    /// Nothing if no flag was given.
    pub fn conditions(&self, units: Units) -> Outcome<Option<Conditions>> {
        let speed = |name: &str, text: &Option<String>| {
            text.as_ref()
                .map(|text| units.speed(name, text).map(|speed| speed.amount()))
                .transpose()
        };
        let mut conditions = Conditions::default();
        conditions.where_ = self.where_.clone();
        conditions.area = self.area.as_deref().map(read_area).transpose()?;
        conditions.min_speed = speed("min-speed", &self.min_speed)?;
        conditions.max_speed = speed("max-speed", &self.max_speed)?;
        if let [first, second] = &self.between[..] {
            conditions.between = Some([vec![first.clone()], vec![second.clone()]]);
        }
        conditions.with = self.with.clone();
        Ok(Some(conditions).filter(|conditions| *conditions != Conditions::default()))
    }
}

fn read_area(text: &str) -> Outcome<Area> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|side| side.trim().parse()).collect();
    let path = Path::new(text);
    match numbers.as_deref() {
        Ok(&[west, south, east, north]) => Ok(Area::bounds(west, south, east, north)?),
        _ if text.contains(',') && !path.exists() => Err(Failure::Usage(format!(
            "area is {text:?}; write four numbers, west,south,east,north, or name a GeoJSON file"
        ))),
        _ => Ok(Area::from_geojson(&fs::read(path).map_err(unreadable(path))?)?),
    }
}
