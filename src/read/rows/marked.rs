//! Rows that the file itself marks as bad.

use super::reader::{Problem, Reader};
use crate::dataset::SECOND;
use crate::model::wording::quoted;
use crate::read::cells::{numbers, times};
use crate::read::columns::{Flag, TRUE, Test};
use crate::read::source::Row;

impl Reader<'_> {
    #[inline]
    pub fn check_marks(&self, row: &dyn Row) -> Option<Problem> {
        let flag = self.roles.flags.iter().find(|flag| self.is_marked(row, flag))?;
        let detail = format!(
            "{} is {}, which marks {}",
            quoted(&self.header[flag.at]),
            quoted(&row.get(flag.at).text()),
            flag.mark.meaning
        );
        Some(Problem { reason: flag.mark.reason, detail })
    }

    fn is_marked(&self, row: &dyn Row, flag: &Flag) -> bool {
        let text = row.get(flag.at).text();
        let passes = match flag.mark.test {
            Test::Is(values) => is_one_of(&text, values),
            Test::Older(most) => {
                let own = self.roles.lifespan.start.text(&|at| row.get(at).text());
                seconds(&own).zip(seconds(&text)).is_some_and(|(own, then)| own - then > most)
            }
        };
        passes && !flag.unless.is_some_and(|at| is_one_of(&row.get(at).text(), TRUE))
    }
}

/// `181.000` is `181`.
fn is_one_of(text: &str, values: &[&str]) -> bool {
    let text = text.trim_end_matches('0').strip_suffix('.').unwrap_or(text);
    values.iter().any(|value| value.eq_ignore_ascii_case(text))
}

/// Since 1970, from a date or from a count of them.
fn seconds(text: &str) -> Option<f64> {
    numbers::plain(text).or_else(|| Some(times::roughly(text)? / SECOND))
}
