//! A file among several.

use std::borrow::Cow;

use crate::model::wording::quoted_path;
use crate::model::{Error, Note};

/// The name and the bytes of a file, for [`read_files`](crate::read_files).
#[derive(Clone, Debug)]
pub struct NamedFile<'a> {
    pub(crate) name: String,
    pub(crate) bytes: Cow<'a, [u8]>,
}

impl<'a> NamedFile<'a> {
    /// The name may be a path. It names the file in notes, and its entity if it has no ids.
    pub fn new(name: impl Into<String>, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { name: name.into().replace('\\', "/"), bytes: bytes.into() }
    }

    /// Its name, with slashes between folders.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

/// Whether a name within a folder is one that systems and tools keep for themselves.
pub fn is_hidden(name: &str) -> bool {
    let is_dotted = name.starts_with('.') && !matches!(name, "." | "..");
    is_dotted || name.starts_with("~$") || matches!(name, "__MACOSX" | "Thumbs.db" | "desktop.ini")
}

pub fn base(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A path without its ending, and that ending.
pub fn split_ending(path: &str) -> (&str, &str) {
    let path = path.strip_suffix(".gz").unwrap_or(path);
    path.rsplit_once('.').filter(|(_, ending)| !ending.contains('/')).unwrap_or((path, ""))
}

/// Says which file an error is about.
pub fn within(path: &str, error: Error) -> Error {
    match path {
        "" => error,
        _ => Error::new(error.code(), format!("in {}, {}", quoted_path(path), error.sentence.0)),
    }
}

/// The first note of each kind, with the file that it is about.
pub fn summarise<'a>(notes: impl Iterator<Item = (&'a str, &'a Note)>) -> Vec<Note> {
    let mut firsts = Vec::<(&str, &Note, usize)>::new();
    for (path, note) in notes {
        match firsts.iter_mut().find(|(_, first, _)| first.code() == note.code()) {
            Some((_, _, others)) => *others += 1,
            None => firsts.push((path, note, 0)),
        }
    }
    let spell = |(path, note, others): (&str, &Note, usize)| {
        let others =
            if others > 0 { format!(", with {others} more such notes") } else { String::new() };
        Note::new(note.code(), format!("{} (In {}{others}.)", note.sentence.0, quoted_path(path)))
    };
    firsts.into_iter().map(spell).collect()
}

/// What the entities of files with no ids are called: as little of their paths as tells them apart.
pub fn titles(paths: &[&str]) -> Vec<String> {
    let mut shared = paths.first().map_or("", |path| &path[..path.len() - base(path).len()]);
    while !paths.iter().all(|path| path.starts_with(shared)) {
        let parent = &shared[..shared.len() - 1];
        shared = &parent[..parent.len() - base(parent).len()];
    }
    let forms: [&dyn Fn(&str) -> String; 3] = [
        &|path| split_ending(base(path)).0.to_owned(),
        &|path| split_ending(&path[shared.len()..]).0.to_owned(),
        &|path| path[shared.len()..].to_owned(),
    ];
    for form in forms {
        let titles = Vec::from_iter(paths.iter().map(|path| form(path)));
        let usable = titles.iter().filter(|title| !crate::dataset::is_blank(title.trim()));
        if std::collections::HashSet::<_>::from_iter(usable).len() == paths.len() {
            return titles;
        }
    }
    let numbered = |(at, path): (usize, &&str)| format!("{} ({})", forms[0](path), at + 1);
    paths.iter().enumerate().map(numbered).collect()
}
