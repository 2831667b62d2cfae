//! The kinds of input whose meetings can be described.

use super::closeness::Closeness;
use super::places::Places;
use crate::dataset::Input;
use crate::model::{Meeting, Result, Tracks, fail};

pub enum Describer {
    Tracks(Tracks),
    Visits(Places),
}

pub enum Description {
    Closeness(Closeness),
    /// The number of a place.
    Place(Option<u32>),
}

impl Describer {
    pub fn new(input: &Input) -> Result<Self> {
        match input {
            Input::Tracks(tracks) => Ok(Self::Tracks(tracks.clone())),
            Input::Visits(visits) => Places::new(visits).map(Self::Visits),
            Input::Points(_) | Input::Contacts(_) => fail!(
                BadArgument,
                "only the meetings of tracks and of visits can be described, and these are {}",
                input.kind().as_str()
            ),
        }
    }

    /// Adds the steps that it took to `work`.
    pub fn describe(&self, meeting: &Meeting<'_>, work: &mut u64) -> Result<Description> {
        match self {
            Self::Tracks(tracks) => {
                Closeness::of(tracks, meeting, work).map(Description::Closeness)
            }
            Self::Visits(places) => places.of(meeting, work).map(Description::Place),
        }
    }
}
