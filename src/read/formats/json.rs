//! JSON, JSON Lines and GeoJSON. Numbers stay as written, and nested objects become columns
//! with dotted names.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use super::json_syntax::{self as syntax, Member, Members, member, members, plain};
use super::unquoted::trimmed;
use crate::model::{Note, Result, fail, memory, note};
use crate::read::columns::names::{self, Role};
use crate::read::limits;
use crate::read::source::{Cell, Geometry, Place, Row, Source, Visitor};

pub const AXES: [&str; 2] = ["geometry.longitude", "geometry.latitude"];
pub const AXES_WITH_HEIGHT: [&str; 3] = [AXES[0], AXES[1], "altitude"];
/// The lists of a Google Timeline export that hold its visits.
const TIMELINES: [&str; 2] = ["semanticSegments", "timelineObjects"];
/// How deep within objects the list of rows may lie.
const MOST_WRAPPERS: usize = 3;
/// How many of an object's names are searched for roles. It may have one for each row.
const MOST_NAMES: usize = 200;
/// A coordinate, a start and an end.
const LEAST_COLUMNS: usize = 3;
/// An object under a longer name stays one cell, so that names take memory in step with the file.
const MOST_PREFIX: usize = 200;

type Span = Range<usize>;
/// Takes the name of a cell, and its value as written.
type Put<'a, 'b> = dyn FnMut(&str, &'a str) -> Result<()> + 'b;

pub struct Json<'a> {
    text: Cow<'a, str>,
    shape: Shape,
    /// Empty if the rows are arrays, whose first may be a header.
    header: Vec<String>,
    places: HashMap<String, usize>,
    notes: Vec<Note>,
}

enum Shape {
    Lines(Vec<NumberedRow>),
    Rows(Vec<Span>),
    /// The members of one object.
    Keyed {
        rows: Vec<KeyedRow>,
        key_column: &'static str,
    },
    /// The values of each column.
    Columns(Vec<Vec<Span>>),
}

#[derive(Clone)]
struct NumberedRow {
    span: Span,
    line: u64,
}

struct KeyedRow {
    span: Span,
    key: String,
}

impl<'a> Json<'a> {
    /// The text must be [tidy](syntax::tidy).
    pub fn new(text: Cow<'a, str>, note: Option<Note>) -> Result<Self> {
        let mut header = Vec::new();
        let mut notes = Vec::from_iter(note);
        let shape = find_rows(&text, &mut header, &mut notes)?;
        let mut places = HashMap::new();
        if header.is_empty() {
            // A name may first appear in any row, as an end does where most rows lack one.
            for row in (0..shape.len()).map_while(|at| shape.row(at)).map(|row| &text[row.span]) {
                if row.starts_with('{') {
                    record(row, &mut |name, _| {
                        if !places.contains_key(name) {
                            places.insert(name.to_owned(), header.len());
                            header.push(name.to_owned());
                        }
                        limits::check_columns(header.len())
                    })?;
                }
            }
        }
        if let Shape::Keyed { key_column, .. } = shape {
            header.push(key_column.to_owned());
        }
        Ok(Self { text, shape, header, places, notes })
    }

    /// As written, if they are written whole.
    pub fn rows(&self) -> impl Iterator<Item = &str> {
        (0..self.shape.len()).map_while(|at| self.shape.row(at)).map(|row| &self.text[row.span])
    }
}

pub fn geometry() -> Geometry {
    Geometry { column: "geometry".to_owned(), is_in_degrees: None, is_mercator: false }
}

impl Shape {
    fn len(&self) -> usize {
        match self {
            Self::Lines(rows) => rows.len(),
            Self::Rows(rows) => rows.len(),
            Self::Keyed { rows, .. } => rows.len(),
            Self::Columns(columns) => columns[0].len(),
        }
    }

    /// A row and its number, if rows are written whole.
    fn row(&self, at: usize) -> Option<NumberedRow> {
        let line = at as u64 + 1;
        match self {
            Self::Lines(rows) => Some(rows[at].clone()),
            Self::Rows(rows) => Some(NumberedRow { span: rows[at].clone(), line }),
            Self::Keyed { rows, .. } => Some(NumberedRow { span: rows[at].span.clone(), line }),
            Self::Columns(_) => None,
        }
    }
}

/// Fills `header` if the file states it apart from the rows.
fn find_rows(text: &str, header: &mut Vec<String>, notes: &mut Vec<Note>) -> Result<Shape> {
    let span = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let spans = |parts: Vec<&str>| {
        limits::check_rows(parts.len() as u64)?;
        memory::collect(parts.into_iter().map(span))
    };
    let mut lines = Vec::new();
    let mut line = 1;
    let mut counted = 0;
    for value in syntax::values(text.trim_start_matches('\u{feff}')) {
        let value = span(value?);
        line += text[counted..value.start].bytes().filter(|&byte| byte == b'\n').count() as u64;
        counted = value.start;
        memory::push(&mut lines, NumberedRow { span: value, line })?;
        limits::check_rows(lines.len() as u64)?;
    }
    let [only] = &lines[..] else { return Ok(Shape::Lines(lines)) };
    let only = &text[only.span.clone()];
    if only.starts_with('[') {
        return spans(visits(syntax::items(only)?, notes)).map(Shape::Rows);
    }
    let top = members(only)?;
    if let Some(key_column) = key_column(&top)? {
        limits::check_rows(top.len() as u64)?;
        let rows = top
            .into_iter()
            .map(|row| KeyedRow { span: span(row.value), key: row.name.into_owned() });
        return Ok(Shape::Keyed { rows: memory::collect(rows)?, key_column });
    }
    if let Some(columns) = as_columns(&top)? {
        limits::check_columns(top.len())?;
        header.extend(top.iter().map(|column| column.name.to_string()));
        return columns.into_iter().map(spans).collect::<Result<_>>().map(Shape::Columns);
    }
    let mut lists = Vec::new();
    find_lists(&top, MOST_WRAPPERS, &mut lists)?;
    let Some(Member { name, value: list }) =
        lists.iter().max_by_key(|list| (TIMELINES.contains(&&*list.name), list.value.len()))
    else {
        return Ok(Shape::Lines(lines));
    };
    if lists.len() > 1 {
        notes.push(note!(PartChosen, "Read the rows from {name:?}, of several lists in the file."));
    }
    let rows = visits(syntax::items(list)?, notes);
    let names = member(&top, "columns").filter(|names| names.starts_with('['));
    if let Some(names) = names.filter(|_| rows.iter().all(|row| row.starts_with('['))) {
        header.extend(syntax::items(names)?.into_iter().map(|name| plain(name).into_owned()));
        limits::check_columns(header.len())?;
    }
    spans(rows).map(Shape::Rows)
}

/// A Google Timeline export has journeys between its visits, and those are at no one place.
fn visits<'a>(mut rows: Vec<&'a str>, notes: &mut Vec<Note>) -> Vec<&'a str> {
    let is_visit = |row: &&str| row.contains("\"placeVisit\"") || row.contains("\"placeLocation\"");
    let all = rows.len();
    if rows.iter().take(MOST_NAMES).any(is_visit) {
        rows.retain(is_visit);
    }
    if rows.len() < all {
        notes.push(note!(
            PassedOver,
            "Read the {} visits among the timeline's {all} entries.",
            rows.len()
        ));
    }
    rows
}

/// If each member is a row, a name for the column of their keys. It is one that makes them the
/// ids, unless the rows have their own.
fn key_column(top: &Members<'_>) -> Result<Option<&'static str>> {
    if top.is_empty() || !top.iter().all(|member| member.value.starts_with('{')) {
        return Ok(None);
    }
    let roles = |object: &Members<'_>| {
        names::roles(object.iter().take(MOST_NAMES).map(|member| &*member.name))
    };
    let inner = roles(&members(top[0].value)?);
    let is_keyed = inner.contains(&Role::Start) && inner.len() > roles(top).len();
    Ok(is_keyed.then_some(if inner.contains(&Role::Id) { "index" } else { "key" }))
}

/// The values of each member, if all are lists of one length or, as pandas writes them, objects
/// with the same keys.
fn as_columns<'a>(top: &Members<'a>) -> Result<Option<Vec<Vec<&'a str>>>> {
    let mut columns = Vec::<Vec<_>>::new();
    let mut keys = None;
    for Member { value, .. } in top {
        let column = match value.as_bytes()[0] {
            b'[' => syntax::items(value)?,
            b'{' => {
                let (names, values): (Vec<_>, _) =
                    members(value)?.into_iter().map(|cell| (cell.name, cell.value)).unzip();
                if *keys.get_or_insert_with(|| names.clone()) != names {
                    return Ok(None);
                }
                values
            }
            _ => return Ok(None),
        };
        let is_ragged = columns.first().is_some_and(|first| first.len() != column.len());
        if is_ragged || column.first().is_some_and(|value| value.starts_with('{')) {
            return Ok(None);
        }
        columns.push(column);
    }
    let is_split = member(top, "columns").and(member(top, "data")).is_some();
    Ok((columns.len() >= LEAST_COLUMNS && !is_split).then_some(columns))
}

/// Collects the lists of objects or of arrays, down to `depth` levels.
fn find_lists<'a>(object: &Members<'a>, depth: usize, found: &mut Members<'a>) -> Result<()> {
    if is_feature(object) {
        return Ok(());
    }
    for Member { name, value } in object {
        let inside = value.strip_prefix('[').map(str::trim_start);
        if inside.is_some_and(|inside| inside.starts_with(['{', '[']) || name == "features") {
            found.push(Member { name: name.clone(), value });
        } else if value.starts_with('{') && depth > 1 {
            find_lists(&members(value)?, depth - 1, found)?;
        }
    }
    Ok(())
}

pub fn is_feature(object: &Members<'_>) -> bool {
    member(object, "type") == Some("\"Feature\"")
}

/// Gives `put` the name and value of each cell of a row that is an object.
pub fn record<'a>(row: &'a str, put: &mut Put<'a, '_>) -> Result<()> {
    let object = members(row)?;
    if !is_feature(&object) {
        return flatten("", object, put);
    }
    let within = |name| member(&object, name).filter(|value| value.starts_with('{')).map(members);
    if let Some(id) = member(&object, "id") {
        put("id", id)?;
    }
    flatten("", within("properties").transpose()?.unwrap_or_default(), put)?;
    let geometry = within("geometry").transpose()?.unwrap_or_default();
    let cells = match (member(&geometry, "type"), member(&geometry, "coordinates")) {
        (Some("\"Point\""), Some(position)) if position.starts_with('[') => {
            syntax::items(position)?
        }
        (Some("\"MultiPoint\""), Some(positions)) if positions.starts_with('[') => {
            match syntax::items(positions)?[..] {
                [only] if only.starts_with('[') => syntax::items(only)?,
                _ => vec!["MultiPoint"; 2],
            }
        }
        // The kind of shape stands in for its position, so that the account of the row names it.
        (Some(kind), _) => vec![kind; 2],
        _ => vec!["null"; 2],
    };
    AXES.iter().zip(cells).try_for_each(|(name, cell)| put(name, cell))
}

/// The nesting limit bounds the recursion.
pub fn flatten<'a>(prefix: &str, object: Members<'a>, put: &mut Put<'a, '_>) -> Result<()> {
    for Member { name, value } in object {
        let name = if prefix.is_empty() { name } else { format!("{prefix}.{name}").into() };
        match value.starts_with('{') && name.len() <= MOST_PREFIX {
            true => flatten(&name, members(value)?, put)?,
            false => put(&name, value)?,
        }
    }
    Ok(())
}

impl Source for Json<'_> {
    fn format(&self) -> String {
        match self.shape {
            _ if self.geometry().is_some() => "GeoJSON",
            Shape::Lines(_) => "JSON Lines",
            _ => "JSON",
        }
        .to_owned()
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut cells = Cells::default();
        for at in 0..self.shape.len() {
            cells.clear();
            let NumberedRow { span, line } =
                self.shape.row(at).unwrap_or(NumberedRow { span: 0..0, line: at as u64 + 1 });
            let row = &self.text[span];
            if let Shape::Columns(columns) = &self.shape {
                let values = columns.iter().map(|column| plain(&self.text[column[at].clone()]));
                values.enumerate().for_each(|(column, text)| cells.set(column, text));
            } else if row.starts_with('{') {
                record(row, &mut |name, value| {
                    self.places.get(name).into_iter().for_each(|&at| cells.set(at, plain(value)));
                    Ok(())
                })?;
            } else if row.starts_with('[') && self.places.is_empty() {
                let values = syntax::items(row)?.into_iter().map(plain);
                values.enumerate().for_each(|(column, text)| cells.set(column, text));
            } else if row != "null" {
                fail!(
                    BadFile,
                    "{} {line} is not an object with a value for each column",
                    self.noun()
                );
            }
            if let Shape::Keyed { rows, .. } = &self.shape {
                cells.set(self.header.len() - 1, Cow::from(&rows[at].key));
            }
            if !visit(Place { line, share: at as f64 / self.shape.len() as f64 }, &cells)? {
                break;
            }
        }
        Ok(())
    }

    fn header(&self) -> Option<&[String]> {
        (!self.header.is_empty()).then_some(&self.header)
    }

    fn noun(&self) -> &'static str {
        if matches!(self.shape, Shape::Lines(_)) { "line" } else { "row" }
    }

    fn geometry(&self) -> Option<Geometry> {
        // GDAL writes the member `crs` near the top.
        let is_mercator = super::foreign::head(&self.text).contains("EPSG::3857");
        let is_placed = AXES.iter().all(|name| self.places.contains_key(*name));
        is_placed.then(|| Geometry { is_mercator, ..geometry() })
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }
}

/// One row. Clearing it costs only as much as filling it did, however many columns there are.
#[derive(Default)]
struct Cells<'a> {
    texts: Vec<Cow<'a, str>>,
    filled: Vec<usize>,
    len: usize,
}

impl<'a> Cells<'a> {
    fn set(&mut self, column: usize, text: Cow<'a, str>) {
        self.len = self.len.max(column + 1);
        self.texts.resize(self.texts.len().max(self.len), "".into());
        self.texts[column] = text;
        self.filled.push(column);
    }

    fn clear(&mut self) {
        self.filled.drain(..).for_each(|column| self.texts[column] = "".into());
        self.len = 0;
    }
}

impl Row for Cells<'_> {
    fn len(&self) -> usize {
        self.len
    }

    fn get(&self, column: usize) -> Cell<'_> {
        Cell::Text(self.texts.get(column).map_or("", |text| trimmed(text)))
    }

    fn is_empty(&self) -> bool {
        self.filled.iter().all(|&column| trimmed(&self.texts[column]).is_empty())
    }
}
