//! Reads the parts of a large file on several threads, with the outcome of reading it on one.

use super::reader::{Progress, Reader, Unnamed};
use crate::model::{Result, Texts, memory};
use crate::parallel;
use crate::read::limits;
use crate::read::source::Source;

/// Gives nothing if the file has no parts, or if anything fails. A cut may have been misplaced,
/// so the error to report is the one that reading it whole then finds.
pub fn read<'a>(
    source: &dyn Source,
    preamble: usize,
    begin: &(dyn Fn() -> Reader<'a> + Sync),
    progress: &mut Progress<'_>,
) -> Option<Reader<'a>> {
    let mut parts = source.parts(parallel::threads(usize::MAX)).into_iter();
    let first = parts.next().filter(|_| parts.len() > 0)?;
    let mut others = Ok(Vec::new());
    let first = rayon::in_place_scope(|scope| {
        let read = |part: Box<dyn Source + Send + '_>| {
            Reader { unnamed: Some(Unnamed::default()), ..begin() }.read_rows(
                &*part,
                0,
                &mut |_| Ok(()),
            )
        };
        let others = &mut others;
        scope.spawn(move |_| *others = parallel::map(parts.collect(), read));
        begin().read_rows(&*first, preamble, progress)
    });
    let mut reader = first.ok().filter(|first| first.rows > 0)?;
    others.ok()?.into_iter().try_for_each(|other| reader.append(other)).ok()?;
    Some(reader)
}

impl Reader<'_> {
    fn append(&mut self, mut other: Self) -> Result<()> {
        limits::check_rows((self.rows + other.rows) as u64)?;
        self.name_rows(&mut other)?;
        other.zones.iter().for_each(|zone| self.add_zone(zone));
        let own = &mut self.draft;
        let more = &mut other.draft;
        let texts = [
            (&mut own.ids, &more.ids),
            (&mut own.names, &more.names),
            (&mut own.targets, &more.targets),
            (&mut own.places, &more.places),
            (&mut own.periods, &more.periods),
            (&mut own.segments, &more.segments),
        ];
        let texts = Vec::from_iter(texts.into_iter().chain(own.kept.iter_mut().zip(&more.kept)));
        let times = vec![
            (&mut own.start_cells, &mut more.start_cells),
            (&mut own.end_cells, &mut more.end_cells),
        ];
        let (cells, coords) = rayon::join(
            || {
                parallel::map(texts, |(own, more)| own.append(more))?;
                parallel::map(times, |(own, more)| own.append(more))
            },
            || append(&mut own.coords, &mut more.coords),
        );
        self.lines.append(&other.lines)?;
        self.rows += other.rows;
        append(&mut self.short_lines, &mut other.short_lines)?;
        cells.and(coords).and(append(&mut own.skipped, &mut more.skipped))
    }

    /// Gives the rows of a later part that have no ids their numbers in the whole file.
    fn name_rows(&self, other: &mut Self) -> Result<()> {
        let Unnamed { placed, unplaced } = other.unnamed.take().unwrap_or_default();
        let name = |number: usize| self.stand_in(self.rows + number);
        let skipped = other.draft.skipped.iter_mut().filter(|row| row.id.is_empty());
        skipped.zip(unplaced).for_each(|(row, number)| row.id = name(number));
        if !placed.is_empty() {
            let mut ids = Texts::default();
            let mut names = placed.into_iter().map(name);
            for id in other.draft.ids.iter() {
                ids.push(id.is_empty().then(|| names.next()).flatten().as_deref().unwrap_or(id))?;
            }
            other.draft.ids = ids;
        }
        Ok(())
    }
}

fn append<T>(own: &mut Vec<T>, more: &mut Vec<T>) -> Result<()> {
    memory::reserve(own, more.len()).map(|()| own.append(more))
}
