//! What else is known of each row, and so of each entity.

use std::borrow::Cow;
use std::sync::Arc;

use crate::model::{Number, Texts};

/// How the two columns of a contact list that hold one attribute of its entities are told apart, as
/// in `class_a` and `class_b`.
const ENDS: [[&str; 2]; 8] = [
    ["a", "b"],
    ["1", "2"],
    ["i", "j"],
    ["u", "v"],
    ["source", "target"],
    ["src", "dst"],
    ["from", "to"],
    ["ego", "alter"],
];

/// A value for each row, or for each member.
#[derive(Clone, Debug)]
pub enum Cells {
    Texts(Arc<Texts>),
    /// A NaN is a blank.
    Numbers(Arc<Vec<f64>>),
}

impl Cells {
    pub fn len(&self) -> usize {
        match self {
            Self::Texts(texts) => texts.len(),
            Self::Numbers(numbers) => numbers.len(),
        }
    }

    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match self {
            Self::Texts(texts) => texts.get(row).trim().into(),
            Self::Numbers(numbers) if numbers[row].is_nan() => "".into(),
            Self::Numbers(numbers) => Number(numbers[row]).to_string().into(),
        }
    }

    pub fn is_blank(&self, row: usize) -> bool {
        match self {
            Self::Texts(texts) => is_blank(texts.get(row).trim()),
            Self::Numbers(numbers) => numbers[row].is_nan(),
        }
    }
}

/// What programs write for no value. It is stricter than for a number, since "Nat" and "None" may be
/// names.
pub fn is_blank(text: &str) -> bool {
    matches!(text, "" | "NA" | "N/A" | "NaN" | "nan" | "null" | "NULL" | "\\N" | "<NA>")
}

/// The engine's WebAssembly leaves other letters to JavaScript, since their tables are large.
pub fn lower_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    #[cfg(all(target_arch = "wasm32", feature = "wasm-engine"))]
    return js_sys::JsString::from(text).to_lower_case().into();
    #[cfg(not(all(target_arch = "wasm32", feature = "wasm-engine")))]
    text.to_lowercase()
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: String,
    pub cells: Cells,
}

#[derive(Clone, Debug, Default)]
pub struct Attributes {
    pub columns: Vec<Attribute>,
    /// The name of the column that the ids came from, which stands for `id` too.
    pub id_column: Option<String>,
}

impl Attributes {
    /// The column of that very name, or else of that name in another case.
    pub fn find(&self, name: &str) -> Option<&Attribute> {
        let lower = lower_case(name);
        let loosely = || self.columns.iter().find(|column| lower_case(&column.name) == lower);
        self.columns.iter().find(|column| column.name == name).or_else(loosely)
    }

    /// Adds a column, in place of any other of its name.
    pub fn set(&mut self, name: &str, cells: Cells) {
        match self.columns.iter_mut().find(|column| column.name == name) {
            Some(column) => column.cells = cells,
            None => self.columns.push(Attribute { name: name.to_owned(), cells }),
        }
    }

    pub fn is_id(&self, name: &str) -> bool {
        let is_own = |own: &String| lower_case(own) == lower_case(name);
        name.eq_ignore_ascii_case("id") || self.id_column.as_ref().is_some_and(is_own)
    }

    /// The pairs of columns that each hold an attribute of a contact's two entities, by its name.
    pub fn pairs(&self) -> Vec<(String, [&Attribute; 2])> {
        let mut pairs = Vec::new();
        let lower = Vec::from_iter(self.columns.iter().map(|column| lower_case(&column.name)));
        for (first, name) in self.columns.iter().zip(&lower) {
            for [own, other] in ENDS {
                let suffixed = name.strip_suffix(own).map(|stem| (stem, [stem, other].concat()));
                let prefixed = name.strip_prefix(own).map(|stem| (stem, [other, stem].concat()));
                for (stem, partner) in suffixed.into_iter().chain(prefixed) {
                    let stem = stem.trim_matches(['_', ' ', '.', '-']);
                    let second = lower.iter().position(|name| *name == partner);
                    if let Some(second) = second.filter(|_| !stem.is_empty()) {
                        pairs.push((stem.to_owned(), [first, &self.columns[second]]));
                    }
                }
            }
        }
        pairs
    }
}
