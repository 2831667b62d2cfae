//! Text whose columns are lined up with spaces, and whose cells may hold spaces or be blank.

use std::ops::Range;

use super::text::gather;
use crate::model::Result;
use crate::read::cells::dates;
use crate::read::cells::times::{self, Content};
use crate::read::columns::names;

/// The header is sought among so many lines.
const MOST_TITLES: usize = 50;
/// No report that is meant to be read has longer lines.
const MOST_WIDTH: usize = 4096;

/// A column, by the places of its letters in a line.
#[derive(Clone)]
struct Field {
    span: Range<usize>,
    name: String,
}

/// The same lines with tabs between their cells. Nothing if splitting at every space will do, or if
/// the columns are not lined up.
pub fn with_tabs(text: &str) -> Result<Option<String>> {
    let values = |line: &str| {
        line.split_whitespace()
            .filter(|word| matches!(times::content(word), Content::Number | Content::Date))
            .count()
    };
    let top = text.lines().take(MOST_TITLES).enumerate().filter(|(_, line)| values(line) < 2);
    let roles = |line: &str| names::roles(line.split_whitespace()).len();
    let Some((at, header)) =
        top.max_by_key(|(_, line)| roles(line)).filter(|(_, line)| roles(line) >= 2)
    else {
        return Ok(None);
    };
    let header = header.trim_start_matches('\u{feff}');
    let rows = || text.lines().skip(at + 1).filter(|line| !is_rule(line));
    let width = header.split_whitespace().count();
    if text.contains(['"', '\t']) || rows().all(|line| line.split_whitespace().count() == width) {
        return Ok(None);
    }
    let mut is_inked = Vec::new();
    for (place, letter) in rows().flat_map(|line| line.chars().enumerate()) {
        if place >= MOST_WIDTH {
            return Ok(None);
        }
        is_inked.resize(is_inked.len().max(place + 1), false);
        is_inked[place] |= letter != ' ';
    }
    let runs = runs(is_inked.into_iter());
    let Some(fields) = under_header(&runs, header, rows().next().unwrap_or_default())
        .or_else(|| in_order(&runs, header, &mut rows()))
    else {
        return Ok(None);
    };
    let names = Vec::from_iter(fields.iter().map(|field| &*field.name)).join("\t");
    let line = |(number, line): (usize, &str)| match line {
        _ if number == at => names.clone(),
        _ if number < at => line.to_owned(),
        _ if is_rule(line) => String::new(),
        _ => {
            let mut cuts = fields[1..].iter().map(|field| field.span.start).peekable();
            let cut =
                |(place, letter)| cuts.next_if_eq(&place).map(|_| '\t').into_iter().chain([letter]);
            let cells: String = line.chars().enumerate().flat_map(cut).collect();
            cells + &"\t".repeat(cuts.count())
        }
    };
    let letters = |line: String| Vec::from_iter(line.chars().chain(['\n']));
    gather(text.lines().enumerate().map(line).flat_map(letters)).map(Some)
}

/// A blank line, or one that underlines the header.
fn is_rule(line: &str) -> bool {
    line.bytes().all(|byte| b"-=+| \r".contains(&byte))
}

fn within(line: &str, span: &Range<usize>) -> String {
    line.chars().skip(span.start).take(span.len()).collect()
}

fn runs(is_inked: impl Iterator<Item = bool>) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (place, _) in is_inked.enumerate().filter(|&(_, is_inked)| is_inked) {
        match runs.last_mut() {
            Some(run) if run.end == place => run.end += 1,
            _ => runs.push(place..place + 1),
        }
    }
    runs
}

/// The fields, if the header is lined up too. Runs under one name, or under none, are joined.
fn under_header(data: &[Range<usize>], header: &str, first_row: &str) -> Option<Vec<Field>> {
    let words = runs(header.chars().map(|letter| letter != ' '));
    let mut is_inked = vec![false; data.last()?.end.max(words.last()?.end)];
    data.iter().chain(&words).for_each(|run| is_inked[run.clone()].fill(true));
    let mut fields: Vec<Field> = Vec::new();
    let blocks = runs(is_inked.into_iter());
    let mut pending = None;
    for (at, block) in blocks.iter().enumerate() {
        let name = within(header, block);
        let has_data = data.iter().any(|run| block.contains(&run.start));
        let is_by_last = at > 0 && blocks[at - 1].end + 1 == block.start;
        let is_by_next = blocks.get(at + 1).is_some_and(|next| block.end + 1 == next.start);
        let is_before_clock =
            is_by_next && dates::is_time_of_day(within(first_row, &blocks[at + 1]).trim());
        match (fields.last_mut(), name.trim()) {
            // A date belongs with its time of day, above which the name may stand.
            (_, "") if is_before_clock => pending = pending.or(Some(block.start)),
            (Some(last), name)
                if is_by_last && pending.is_none() && (name.is_empty() || !has_data) =>
            {
                last.span.end = block.end;
                last.name = format!("{} {name}", last.name).trim().to_owned();
            }
            (_, "") if is_by_next => pending = pending.or(Some(block.start)),
            (Some(last), "") => last.span.end = block.end,
            (_, name) => {
                fields.push(Field {
                    span: pending.take().unwrap_or(block.start)..block.end,
                    name: name.to_owned(),
                });
            }
        }
    }
    // A header that is not lined up runs over the gaps, and puts several roles in one name.
    let roles = |field: &Field| {
        names::roles(field.name.split(' '))
            .iter()
            .filter(|role| !matches!(role, names::Role::Id | names::Role::Name))
            .count()
    };
    (fields.len() > 2 && fields.iter().all(|field| roles(field) < 2)).then_some(fields)
}

/// The fields, if there is one for each word of the header once the rest of each name is joined
/// to its first word.
fn in_order(
    runs: &[Range<usize>],
    header: &str,
    rows: &mut dyn Iterator<Item = &str>,
) -> Option<Vec<Field>> {
    let mut is_ever_blank = vec![false; runs.len()];
    for line in rows {
        let letters: Vec<char> = line.chars().collect();
        for (run, is_blank) in runs.iter().zip(&mut is_ever_blank) {
            *is_blank |=
                letters.iter().skip(run.start).take(run.len()).all(|&letter| letter == ' ');
        }
    }
    let mut names = header.split_whitespace();
    let mut fields: Vec<Field> = Vec::new();
    for (run, is_ever_blank) in runs.iter().zip(is_ever_blank) {
        match fields.last_mut() {
            Some(last)
                if is_ever_blank
                    && last.span.end + 1 == run.start
                    && runs.len() > header.split_whitespace().count() =>
            {
                last.span.end = run.end;
            }
            _ => fields.push(Field { span: run.clone(), name: names.next()?.to_owned() }),
        }
    }
    names.next().is_none().then_some(fields)
}
