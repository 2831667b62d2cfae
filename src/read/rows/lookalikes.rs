//! Ids or places that are different, but may have been meant for one.

use crate::model::entities::Numbering;
use crate::model::wording::quoted;
use crate::model::{Note, Result, Texts, note};
use crate::read::cells::numbers;
use crate::read::columns::names;

/// Among more ids than this, some are alike by chance.
const MOST_COMPARED: usize = 20_000;

/// A note on the first two that differ only in case, accents, width or a full stop. `plural` says
/// what they are.
pub fn note(plural: &str, ids: &Texts) -> Result<Option<Note>> {
    if ids.len() > MOST_COMPARED {
        return Ok(None);
    }
    let mut folded = Texts::default();
    for id in ids.iter() {
        folded.push(&names::folded(numbers::narrowed(id).trim_end_matches('.')))?;
    }
    let mut numbering = Numbering::new();
    for (at, text) in folded.iter().enumerate() {
        let first = numbering.number(text)? as usize;
        if first < at {
            let [first, second] = [first, at].map(|at| quoted(ids.get(at)));
            return Ok(Some(note!(
                LookalikeIds,
                "The {plural} {first} and {second} look alike, but were kept apart; if they are one, spell them the same."
            )));
        }
    }
    Ok(None)
}
