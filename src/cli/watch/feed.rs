//! Watches fixes, contacts or visits, as CSV or JSON Lines.

use std::fs;
use std::io::Write;
use std::rc::Rc;

use perdure::{ErrorCode, Feed, FeedEvents, FeedOptions, Units};
use serde::de::IgnoredAny;
use serde_json::Value;

use super::account::Account;
use super::events::{read_time, write_events};
use super::lines::{Line, Lines};
use super::reader::{Fates, Reader};
use crate::args::Watch;
use crate::files::unreadable;
use crate::outcome::{Failure, Outcome, tell};
use crate::question::query_of;

/// A part has at most so many lines, and so many bytes or one line more.
const LINES_IN_A_PART: usize = 20_000;
const BYTES_IN_A_PART: usize = 16_000_000;
/// If so many lines do not show how to read the input, none will.
const MOST_UNREAD: usize = 200_000;
/// After so many, whoever waits is told why.
const LINES_BEFORE_A_WORD: usize = 50;
const UNREADABLE_LINE: &str = "unreadable_line";

type Id = Rc<str>;

/// A line of JSON that only moves the clock on.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Tick {
    time: Value,
}

/// The lines that are at hand, up to any tick.
#[derive(Default)]
struct Batch {
    lines: Vec<Line>,
    /// The lines that cannot be read, and why. They are told of after the rows that came before them.
    faults: Vec<(u64, String)>,
    tick: Option<(u64, Value)>,
    is_last: bool,
}

struct Watcher<'a, W> {
    reader: Reader,
    feed: Feed<Id>,
    units: Units,
    account: Account,
    out: &'a mut W,
}

pub fn run(options: &Watch, mut lines: Lines, out: &mut impl Write) -> Outcome {
    let input = &options.question.input;
    let mut read_options = input.options();
    read_options.only_kept = !options.question.conditions.tests_attributes();
    let mut account = Account::new(std::mem::take(&mut read_options.strict));
    let entities = input.entities.as_ref().map(|path| fs::read(path).map_err(unreadable(path)));
    let entities = entities.transpose()?;
    let Some(is_json) = lines.peek()?.map(Line::is_json) else { return Ok(()) };

    let mut batch = Batch::default();
    let mut has_spoken = false;
    let (reader, opening) = loop {
        batch.extend(&mut lines, is_json, account.is_strict)?;
        let bytes: usize = batch.lines.iter().map(|line| line.text.len()).sum();
        let is_all =
            batch.is_last || batch.lines.len() >= MOST_UNREAD || bytes >= 4 * BYTES_IN_A_PART;
        if let Some(opened) =
            Reader::open(&mut batch.lines, &read_options, entities.as_deref(), is_all)?
        {
            break opened;
        }
        batch.tell_faults(&mut account)?;
        if batch.lines.len() >= LINES_BEFORE_A_WORD && !lines.is_ready() && !has_spoken {
            let message = "Waiting for enough lines to tell how to read them. With --max-gap or \
                           --hold, and the columns named, one is enough.";
            tell("note", message);
            has_spoken = true;
        }
    };
    let mut watcher = Watcher::new(options, reader, account, out)?;
    let events = watcher.feed.push_table(&watcher.reader.first, 0)?;
    let fates = Fates::of(&watcher.reader.first, 0, &opening, 0);
    tell_fates(&fates, &events, &mut watcher.account)?;
    watcher.write(&events)?;
    loop {
        watcher.push(&std::mem::take(&mut batch.lines))?;
        batch.tell_faults(&mut watcher.account)?;
        if let Some((line, time)) = batch.tick.take() {
            watcher.tick(line, &time)?;
        }
        // Whoever reads us should not wait for input that has not come.
        watcher.out.flush()?;
        if batch.is_last {
            return watcher.finish();
        }
        batch.extend(&mut lines, is_json, watcher.account.is_strict)?;
    }
}

impl Batch {
    fn tell_faults(&mut self, account: &mut Account) -> Outcome {
        let mut faults = self.faults.drain(..);
        faults.try_for_each(|(line, detail)| account.skip(line, UNREADABLE_LINE, &detail))
    }

    /// Waits for a line, and takes those that have come with it.
    fn extend(&mut self, lines: &mut Lines, is_json: bool, is_strict: bool) -> Outcome {
        let most = self.lines.len() + LINES_IN_A_PART;
        let mut bytes = 0;
        self.tick = None;
        while self.tick.is_none() && self.lines.len() < most && bytes < BYTES_IN_A_PART {
            let Some(line) = lines.next()? else {
                self.is_last = true;
                break;
            };
            match check(&line, is_json) {
                Err(detail) => self.faults.push((line.number, detail)),
                Ok(Some(Tick { time })) => self.tick = Some((line.number, time)),
                Ok(None) => {
                    bytes += line.text.len();
                    self.lines.push(line);
                }
            }
            let most_faults = if is_strict { 1 } else { LINES_IN_A_PART };
            if !lines.is_ready() || self.faults.len() >= most_faults {
                break;
            }
        }
        Ok(())
    }
}

/// Whether a line is a tick or a row, or else what is wrong with it.
fn check(line: &Line, is_json: bool) -> Result<Option<Tick>, String> {
    line.check_length()?;
    if !is_json {
        return if line.leaves_a_quote_open() {
            Err("it has a quote that is not closed".to_owned())
        } else {
            Ok(None)
        };
    }
    if !line.is_json() || serde_json::from_slice::<IgnoredAny>(&line.text).is_err() {
        return Err("it is not one whole JSON object".to_owned());
    }
    Ok(serde_json::from_slice(&line.text).ok())
}

impl<'a, W: Write> Watcher<'a, W> {
    fn new(options: &Watch, reader: Reader, account: Account, out: &'a mut W) -> Outcome<Self> {
        let question = &options.question;
        let units = reader.first.dataset().units();
        let mut feed_options = FeedOptions::of_table(&reader.first)?.row_by_row();
        if let Some(lateness) = &options.lateness {
            feed_options = feed_options.lateness(units.duration("lateness", lateness)?.amount());
        }
        if let Some(jump) = &options.max_jump {
            feed_options = feed_options.max_jump(units.duration("max-jump", jump)?.amount());
        }
        if let Some(conditions) = question.conditions.conditions(units)? {
            feed_options = feed_options.conditions(conditions);
        }
        let query = query_of(question, &question.tau, reader.first.kind(), units)?;
        Ok(Self { feed: Feed::new(feed_options, &query)?, reader, units, account, out })
    }

    /// If the lines cannot be read together, it halves them until it has those at fault.
    fn push(&mut self, lines: &[Line]) -> Outcome {
        if lines.is_empty() {
            return Ok(());
        }
        let part = match self.reader.read(lines) {
            Ok(part) => part,
            Err(Failure::Refused(error)) if error.code() != ErrorCode::BadFile => {
                return Err(error.into());
            }
            Err(failure @ (Failure::Refused(_) | Failure::BadData(_))) => {
                if let [line] = lines {
                    return self.account.skip(line.number, UNREADABLE_LINE, &failure.to_string());
                }
                let (earlier, later) = lines.split_at(lines.len() / 2);
                return self.push(earlier).and_then(|()| self.push(later));
            }
            Err(failure) => return Err(failure),
        };
        let events = self.feed.push_table(&part.table, part.first_row)?;
        tell_fates(&self.reader.fates(&part, lines), &events, &mut self.account)?;
        self.write(&events)
    }

    fn tick(&mut self, line: u64, time: &Value) -> Outcome {
        match read_time(time, self.units).and_then(|time| Ok(self.feed.advance(time)?)) {
            Ok(events) => self.write(&events),
            Err(failure) => self.account.skip(line, UNREADABLE_LINE, &failure.to_string()),
        }
    }

    fn finish(mut self) -> Outcome {
        let events = self.feed.finish()?;
        self.write(&events)?;
        self.out.flush()?;
        self.account.close();
        Ok(())
    }

    fn write(&mut self, events: &FeedEvents<Id>) -> Outcome {
        let json = |id: &Id| Value::from(&**id).to_string();
        Ok(write_events([&events.matured, &events.ended], json, self.units, self.out)?)
    }
}

/// Tells of the lines that the reader or the feed passed over, in order.
fn tell_fates(fates: &Fates<'_>, events: &FeedEvents<Id>, account: &mut Account) -> Outcome {
    let unread = fates.skipped.iter().map(|(line, row)| (*line, row.reason.code(), &row.detail));
    let line_of = |row: usize| fates.rows.get(row).copied().unwrap_or_default();
    let refused =
        events.skipped.iter().map(|row| (line_of(row.row), row.reason.code(), &row.detail));
    let mut all = Vec::from_iter(unread.chain(refused));
    all.sort();
    all.into_iter().try_for_each(|(line, reason, detail)| account.skip(line, reason, detail))
}
