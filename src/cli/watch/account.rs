//! The account of the rows that a feed passes over, which is told as it goes.

use std::collections::BTreeMap;

use perdure::Refusal;

use crate::outcome::{Failure, Outcome, tell};

/// So many rows are named for each reason. After that, only each tenfold is.
const MOST_NAMED: u64 = 10;

pub struct Account {
    pub is_strict: bool,
    /// By the code of the reason.
    counts: BTreeMap<&'static str, u64>,
}

impl Account {
    pub fn new(is_strict: bool) -> Self {
        Self { is_strict, counts: BTreeMap::new() }
    }

    /// With `--strict`, it fails.
    pub fn skip(&mut self, line: u64, reason: &'static str, detail: &str) -> Outcome {
        let remedy = match reason {
            _ if reason == Refusal::Late.code() => " (--lateness)",
            _ if reason == Refusal::TooFarAhead.code() => " (--max-jump)",
            _ => "",
        };
        if self.is_strict {
            return Err(Failure::BadData(format!("line {line}: {detail}{remedy}")));
        }
        let count = self.counts.entry(reason).or_default();
        *count += 1;
        if *count <= MOST_NAMED {
            tell("warning", &format!("Skipped line {line}: {detail}{remedy}."));
        } else if 10_u64.pow(count.ilog10()) == *count {
            tell("warning", &format!("Skipped line {line}, and {count} so far: {detail}{remedy}."));
        }
        Ok(())
    }

    pub fn close(self) {
        let counts = self.counts.iter().map(|(reason, count)| format!("{count} {reason}"));
        if !self.counts.is_empty() {
            let counts = Vec::from_iter(counts).join(", ").replace('_', " ");
            tell("warning", &format!("Rows skipped in all: {counts}."));
        }
    }
}
