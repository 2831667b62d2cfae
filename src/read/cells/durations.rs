//! Durations in the cells of a file, which may have several parts.

use crate::dataset::{HOUR, MINUTE, Measure, SECOND};
use crate::model::decimal::without_noise;

/// The milliseconds in a unit of time, however it is spelled.
pub fn unit_size(word: &str) -> Option<f64> {
    Measure::Duration.unit(word).map(|unit| unit.size)
}

/// The milliseconds in `90 min`, `1h 30min`, `1:30:00`, `2 days 01:30:00` or `PT1H30M`.
pub fn parse(text: &str) -> Option<f64> {
    let iso = text.strip_prefix('P');
    let mut rest = iso.unwrap_or(text);
    let mut total = None;
    let mut in_time = false;
    while !rest.is_empty() {
        if let Some(time) = rest.strip_prefix('T').filter(|_| iso.is_some()) {
            rest = time;
            in_time = true;
        }
        let (number, after) = split_while(rest, |c| c.is_ascii_digit() || c == '.' || c == ':');
        let (word, after) = match iso {
            Some(_) => after.split_at_checked(1)?,
            None => split_while(after.trim_start(), char::is_alphabetic),
        };
        let part = if number.contains(':') && word.is_empty() {
            let mut fields = number.split(':');
            let sizes = [HOUR, MINUTE, SECOND].into_iter();
            let clock =
                sizes.zip(&mut fields).map(|(size, field)| Some(size * field.parse::<f64>().ok()?));
            clock.sum::<Option<f64>>().filter(|_| fields.next().is_none())?
        } else {
            let is_minutes = (word == "M" && in_time) || (word == "m" && iso.is_none());
            number.parse::<f64>().ok()? * unit_size(if is_minutes { "min" } else { word })?
        };
        total = Some(total.unwrap_or(0.0) + part);
        rest = after.trim_start_matches([' ', ',']);
    }
    total.map(|total| without_noise(total, 0.0))
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
