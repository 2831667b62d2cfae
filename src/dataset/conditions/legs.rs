//! The fixes and the legs of tracks that count under some conditions.

use std::sync::Arc;

use crate::model::{Note, Result, Speeds, Stretch, Tracks, memory, note};

/// `rows` marks those of the caller's rows that pass, unless all do.
pub fn restrict(
    whole: &Tracks,
    rows: Option<&[bool]>,
    speeds: Speeds,
    notes: &mut Vec<Note>,
) -> Result<Tracks> {
    let mut tracks = whole.clone();
    let spikes = if speeds.max.is_some() { spikes(whole, speeds)? } else { Vec::new() };
    if !spikes.is_empty() {
        let (count, noun) = (spikes.len(), if spikes.len() == 1 { "fix" } else { "fixes" });
        notes.push(note!(
            Spikes,
            "Dropped {count} {noun} as spikes: reached and left faster than the greatest speed."
        ));
        tracks = whole.without_fixes(&spikes)?;
    }
    let ruler = tracks.ruler()?;
    let passes = |fix: usize| rows.is_none_or(|rows| rows[tracks.order.row_of(fix)]);
    let counts = |fix: usize| {
        passes(fix + 1) && (!speeds.is_bounded() || speeds.admits(ruler.speed(fix, fix + 1)))
    };
    let mut stretches = Vec::new();
    for whole in tracks.stretches.iter() {
        let last = whole.last_fix as usize;
        let mut fix = whole.first_fix as usize;
        while fix <= last {
            let first = fix;
            if passes(first) {
                while fix < last && counts(fix) {
                    fix += 1;
                }
                // Under a least speed, an entity is present only while it moves.
                if first < fix || speeds.min.is_none() {
                    let stretch =
                        Stretch { first_fix: first as u32, last_fix: fix as u32, ..*whole };
                    memory::push(&mut stretches, stretch)?;
                }
            }
            fix += 1;
        }
    }
    Ok(Tracks { stretches: Arc::new(stretches), ..tracks.clone() })
}

/// Ascending.
fn spikes(tracks: &Tracks, speeds: Speeds) -> Result<Vec<u32>> {
    let ruler = tracks.ruler()?;
    let mut spikes = Vec::new();
    for entity in 0..tracks.entities() {
        let fixes = tracks.fixes_of(entity);
        let mut kept = fixes.start;
        for fix in fixes.start + 1..fixes.end.saturating_sub(1) {
            if speeds.is_spike([kept, fix, fix + 1], |from, to| ruler.speed(from, to)) {
                memory::push(&mut spikes, fix as u32)?;
            } else {
                kept = fix;
            }
        }
    }
    Ok(spikes)
}
