//! One source of rows from any number of files.

use std::collections::HashMap;
use std::rc::Rc;

use super::choice::{self, LeftOut, Offered, Sampled, Sorted};
use super::family::{Family, title_column};
use super::joined::{Joined, Origin, Part};
use super::named::{self, within};
use crate::model::option::ID;
use crate::model::wording::quoted_path;
use crate::model::{ErrorCode, InputKind, Note, NoteCode, Result, note};
use crate::read::rows::{self, Progress};
use crate::read::source::Source;
use crate::read::{ReadOptions, Table, limits};

pub struct Opened<'a> {
    pub source: Box<dyn Source + 'a>,
    /// The caller's options, with what the files say.
    pub options: ReadOptions,
    /// The file whose columns stand for all, if there are several.
    lead: String,
    notes: Vec<Note>,
}

impl<'a> Opened<'a> {
    pub fn new(mut offered: Vec<Offered<'a>>, options: &ReadOptions) -> Result<Self> {
        if offered.len() == 1 {
            let only = offered.remove(0);
            let source = only.source.map_err(|error| within(&only.path, error))?;
            let options = source.complete(options);
            return Ok(Self { source, options, lead: only.path, notes: Vec::new() });
        }
        let Sorted { files, mut families, lead, mut left_out } = choice::sort(offered, options)?;
        if options.id.is_none() && has_one_id(&files, lead, &families[lead])? {
            families[lead].take_titles();
        }
        let mut columns = JoinedColumns::new(&families[lead]);
        let mut origins = Vec::new();
        for (at, family) in families.iter().enumerate() {
            origins.push(columns.add(family, at == lead, &families[lead])?);
        }
        let lead_path = files.iter().find(|file| file.family == lead).map(|file| file.path.clone());
        let lead_path = lead_path.unwrap_or_default();
        let (mut kept, unlike): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| origins[file.family].is_some());
        // A table with only its header loses nothing.
        let is_loss = |file: &Sampled<'_>| file.rows > 0 || !families[file.family].is_likely();
        left_out.extend(unlike.into_iter().filter(is_loss).map(|file| LeftOut {
            is_data: families[file.family].is_whole || choice::is_table_name(&file.path),
            cause: format!(
                "the columns or numbers are not like those of {}",
                quoted_path(&lead_path)
            ),
            path: file.path,
        }));
        let mut notes = choice::account(&left_out, &lead_path, options.strict)?;
        let Family { mut options, has_header, is_titled, .. } = families.swap_remove(lead);
        if !is_titled && kept.len() == 1 {
            return Ok(Self { source: kept.remove(0).source, options, lead: lead_path, notes });
        }
        if is_titled {
            notes.push(note!(
                ColumnChosen,
                "Took each file to be one entity, named after it; a column can be the id instead ({ID})."
            ));
        }
        // A column that only some files have must not take a role from one that all have.
        options.ignore.extend_from_slice(&columns.header[columns.of_lead..]);
        let has_header = has_header || is_titled || columns.header.len() > columns.of_lead;
        let own_notes =
            kept.iter().flat_map(|file| file.notes.iter().map(|note| (&*file.path, note)));
        let own_notes = own_notes.filter(|(_, note)| has_header || note.code() != NoteCode::Header);
        let joined = Joined {
            notes: named::summarise(own_notes),
            lead: kept.iter().position(|file| file.family == lead).unwrap_or(0),
            parts: into_parts(kept, &origins)?,
            header: columns.header,
            has_header,
        };
        Ok(Self { source: Box::new(joined), options, lead: lead_path, notes })
    }

    pub fn read(self, progress: &mut Progress<'_>) -> Result<Table> {
        let read = rows::read(&*self.source, &self.options, progress);
        let mut table = read.map_err(|error| match error.code() {
            ErrorCode::BadColumns => within(&self.lead, error),
            _ => error,
        })?;
        self.notes.into_iter().for_each(|note| table.add_note(note));
        Ok(table)
    }
}

/// Whether all the fixes of several files have one id, as those of loggers that call themselves 1 do.
fn has_one_id(files: &[Sampled<'_>], number: usize, family: &Family) -> Result<bool> {
    let files = Vec::from_iter(files.iter().filter(|file| file.family == number));
    let (&[id], InputKind::Tracks, 2..) = (&family.roles.id[..], family.roles.kind, files.len())
    else {
        return Ok(false);
    };
    let mut first = None;
    let mut is_alike = !family.is_titled && files[0].source.kind().is_none();
    for file in files {
        let mut seen = 0;
        if is_alike {
            file.source
                .scan(&mut |_, row| {
                    seen += usize::from(!row.is_empty());
                    if seen > file.preamble && !row.is_empty() {
                        let own = row.get(id).text();
                        is_alike = *first.get_or_insert_with(|| own.to_string()) == own;
                    }
                    Ok(is_alike)
                })
                .map_err(|error| within(&file.path, error))?;
        }
    }
    Ok(is_alike)
}

/// The columns of the lead, and then those that only other files have.
struct JoinedColumns {
    header: Vec<String>,
    of_lead: usize,
    /// By name, in lower case.
    places: HashMap<String, usize>,
}

/// How many columns the files of a family have, and where they have each joined one.
type Origins = (usize, Rc<[Origin]>);

impl JoinedColumns {
    fn new(lead: &Family) -> Self {
        let mut header = lead.header.clone();
        header.extend(lead.is_titled.then(|| title_column(&lead.header)));
        let places =
            header.iter().enumerate().rev().map(|(at, name)| (name.to_lowercase(), at)).collect();
        Self { of_lead: header.len(), header, places }
    }

    /// Nothing if the family is another sort of table.
    fn add(&mut self, family: &Family, is_lead: bool, lead: &Family) -> Result<Option<Origins>> {
        let width = family.header.len();
        if is_lead {
            return Ok(Some((width, (0..self.of_lead).map(|at| lead.origin(at)).collect())));
        }
        let Some(roles) = family.match_roles(lead) else { return Ok(None) };
        let mut origins = vec![Origin::Nowhere; self.header.len()];
        roles.iter().for_each(|&(at, origin)| origins[at] = origin);
        for (own, name) in family.header.iter().enumerate() {
            if roles.iter().any(|&(_, origin)| origin == Origin::Column(own)) {
                continue;
            }
            let at = *self.places.entry(name.to_lowercase()).or_insert(self.header.len());
            if at == self.header.len() {
                limits::check_columns(at + 1)?;
                self.header.push(name.clone());
                origins.push(Origin::Nowhere);
            }
            if origins[at] == Origin::Nowhere {
                origins[at] = Origin::Column(own);
            }
        }
        Ok(Some((width, origins.into())))
    }
}

fn into_parts<'a>(files: Vec<Sampled<'a>>, origins: &[Option<Origins>]) -> Result<Vec<Part<'a>>> {
    let titles = named::titles(&Vec::from_iter(files.iter().map(|file| &*file.path)));
    let bytes = files.iter().map(|file| file.size as f64).sum::<f64>().max(1.0);
    let mut parts = Vec::new();
    for (Sampled { path, size, mut source, preamble, family, .. }, title) in
        files.into_iter().zip(titles)
    {
        let Some((width, origins)) = origins[family].clone() else { continue };
        source.name_after(&title)?;
        let share = size as f64 / bytes;
        parts.push(Part {
            path,
            title,
            source,
            preamble,
            width,
            origins,
            share,
            lines_before: u64::MAX.into(),
        });
    }
    Ok(parts)
}
