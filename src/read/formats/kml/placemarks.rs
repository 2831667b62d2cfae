//! The placemarks of a KML file, as it has them.

use std::mem::take;

use crate::model::{Result, fail, memory};
use crate::read::formats::fixes::{Fixes, TIME};
use crate::read::formats::json::AXES_WITH_HEIGHT;
use crate::read::formats::track_ids::{About, NAME};
use crate::read::formats::xml::{self, Path, Step};
use crate::read::limits;

pub const FORMAT: &str = "KML";

/// A placemark that has no time of its own has that of its folder.
#[derive(Clone, Default)]
pub enum Time {
    #[default]
    Always,
    Stamp(String),
    Span {
        begin: String,
        end: String,
    },
}

#[derive(Default)]
pub struct Placemark {
    pub name: String,
    pub time: Time,
    /// Its place among the [`Contents::folders`].
    pub folder: usize,
    /// The coordinates of its point, with commas between them, if it has one.
    pub point: Option<String>,
    pub data: About,
}

#[derive(Default)]
pub struct Contents {
    /// The placemarks that are tracks.
    pub tracks: Fixes,
    pub track_count: usize,
    /// Those that are points.
    pub points: Vec<Placemark>,
    /// How many are neither.
    pub shapes: usize,
    /// The name of each folder and document. The first stands for the file.
    pub folders: Vec<String>,
    /// Whether the file refers to others.
    pub has_links: bool,
}

struct OpenFolder {
    at: usize,
    time: Time,
}

#[derive(Default)]
struct Parser {
    contents: Contents,
    open_folders: Vec<OpenFolder>,
    placemark: Placemark,
    /// How many fixes there were before the placemark.
    fixes_before: usize,
    /// Whether the tracks of the placemark are said to join up.
    is_interpolated: bool,
    /// The lists of the open `Track`, which may come one after the other.
    times: Vec<String>,
    positions: Vec<String>,
}

pub fn parse(text: &str) -> Result<Contents> {
    let mut parser = Parser::default();
    parser.contents.folders.push(String::new());
    xml::walk(text, FORMAT, &mut |path, step| match step {
        Step::Open => parser.open(path),
        Step::Close(content) => parser.close(path, content),
    })?;
    parser.contents.tracks.end_track(About::default(), TIME)?;
    Ok(parser.contents)
}

impl Parser {
    fn open(&mut self, path: &Path<'_>) -> Result<()> {
        let around = self.open_folders.last();
        let folder = around.map_or(0, |folder| folder.at);
        let time = || around.map(|folder| folder.time.clone()).unwrap_or_default();
        match path.name(0) {
            "Folder" | "Document" => {
                let folders = &mut self.contents.folders;
                let opened = OpenFolder { at: folders.len(), time: time() };
                memory::push(folders, folders[folder].clone())?;
                self.open_folders.push(opened);
            }
            "Placemark" => {
                self.placemark = Placemark { time: time(), folder, ..Placemark::default() };
                self.fixes_before = self.contents.tracks.len();
                self.is_interpolated = false;
            }
            "NetworkLink" => self.contents.has_links = true,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &Path<'_>, content: &str) -> Result<()> {
        match (path.name(1), path.name(0)) {
            ("Placemark", "name") => content.clone_into(&mut self.placemark.name),
            // GPSBabel puts the fixes of each track in a folder of this name.
            ("Folder" | "Document", "name") if !matches!(content, "" | "Points") => {
                let at = self.open_folders.last().map_or(0, |folder| folder.at);
                content.clone_into(&mut self.contents.folders[at]);
            }
            ("TimeStamp", "when") | ("TimeSpan", "begin" | "end") => self.set_time(path, content),
            ("Point", "coordinates") => _ = self.placemark.point.get_or_insert(content.to_owned()),
            ("Data", "value") => self.placemark.data.set(&path.attribute(1, "name"), content),
            (_, "SimpleData") => self.placemark.data.set(&path.attribute(0, "name"), content),
            ("MultiTrack", "interpolate") => self.is_interpolated = matches!(content, "1" | "true"),
            ("Track", "when") => memory::push(&mut self.times, content.to_owned())?,
            ("Track", "coord") => memory::push(&mut self.positions, content.to_owned())?,
            (_, "Track") => self.add_fixes()?,
            (_, "Placemark") => self.add_placemark()?,
            (_, "Folder" | "Document") => _ = self.open_folders.pop(),
            _ => {}
        }
        Ok(())
    }

    fn set_time(&mut self, path: &Path<'_>, content: &str) {
        let time = match (path.name(2), self.open_folders.last_mut()) {
            ("Placemark", _) => &mut self.placemark.time,
            ("Folder" | "Document", Some(folder)) => &mut folder.time,
            // A camera has a time too.
            _ => return,
        };
        let (begin, end) = match take(time) {
            Time::Span { begin, end } => (begin, end),
            _ => Default::default(),
        };
        *time = match path.name(0) {
            "begin" => Time::Span { begin: content.to_owned(), end },
            "end" => Time::Span { begin, end: content.to_owned() },
            _ => Time::Stamp(content.to_owned()),
        };
    }

    fn add_fixes(&mut self) -> Result<()> {
        let (times, positions) = (take(&mut self.times), take(&mut self.positions));
        // A track with no times at all is only a line.
        if !times.is_empty() && times.len() != positions.len() {
            fail!(
                BadFile,
                "a track has {} positions but {} times; give a time for each position",
                positions.len(),
                times.len()
            );
        }
        for (time, position) in times.iter().zip(&positions) {
            self.contents.tracks.add(time, &AXES_WITH_HEIGHT, &coordinates(position))?;
        }
        if !self.is_interpolated && !times.is_empty() {
            self.contents.tracks.end_segment();
        }
        Ok(())
    }

    fn add_placemark(&mut self) -> Result<()> {
        let mut placemark = take(&mut self.placemark);
        let contents = &mut self.contents;
        if contents.tracks.len() > self.fixes_before {
            placemark.data.set(NAME, &contents.folders[placemark.folder]);
            placemark.data.set(NAME, &placemark.name);
            contents.track_count += 1;
            contents.tracks.end_track(placemark.data, TIME)
        } else if placemark.point.is_some() {
            limits::check_rows(contents.points.len() as u64 + 1)?;
            memory::push(&mut contents.points, placemark)
        } else {
            contents.shapes += 1;
            Ok(())
        }
    }
}

/// A point has commas between its coordinates and a track spaces, but writers mix them up.
pub fn coordinates(text: &str) -> Vec<&str> {
    match text.contains(',') {
        true => text.split(',').map(str::trim).collect(),
        false => text.split_whitespace().collect(),
    }
}
