//! `perdure watch`: lines in as they come, and events out as JSON Lines.

mod account;
mod events;
mod feed;
mod lines;
mod points;
mod reader;

use std::io::{BufWriter, Write};

use perdure::InputKind;

use super::args::Watch;
use super::outcome::{Failure, Outcome};
use lines::{Line, Lines};

pub fn run(options: &Watch, out: &mut impl Write) -> Outcome {
    let question = &options.question;
    question.shape.query()?;
    if question.input.skipped.is_some() {
        let message = "watch tells of skipped rows as it goes, and so takes no --skipped";
        return Err(Failure::Usage(message.to_owned()));
    }
    let [path] = &question.input.files[..] else {
        let message =
            "watch reads one file or pipe; join the files in order of time, under one header";
        return Err(Failure::Usage(message.to_owned()));
    };
    let mut lines = Lines::open(path)?;
    if lines.peek()?.is_some_and(Line::is_packed) {
        let message = "watch reads text, a row to a line; write the file as CSV or JSON Lines";
        return Err(Failure::BadData(message.to_owned()));
    }
    let out = &mut BufWriter::new(out);
    let is_of_points = match question.input.options().kind {
        Some(kind) => kind == InputKind::Points,
        None => !options.has_feed_flags() && lines.peek()?.is_none_or(points::may_begin),
    };
    if is_of_points { points::run(options, lines, out) } else { feed::run(options, lines, out) }
}
