//! Totals by definition: time is cut at every end of anything, and each slice is looked at.

use std::collections::BTreeMap;

use super::Found;
use super::brute_contacts::Span;
use crate::{Query, Totals, TotalsOptions};

/// Times that are solved for differ by less than this, and any others by far more.
const MARGIN: f64 = 1e-5;

/// When each member is present, if that is known.
pub type Presence<'a> = Option<&'a dyn Fn(u32) -> Vec<Span>>;

/// Meetings, longest, first, last, total and observed, by members and the number of the period.
pub type Rows = BTreeMap<(Vec<u32>, i64), [f64; 6]>;

fn holds(spans: &[Span], time: f64) -> bool {
    spans.iter().any(|&[start, end]| start <= time && time <= end)
}

fn measure(cuts: &[f64], is_in: impl Fn(f64) -> bool) -> f64 {
    cuts.windows(2).filter(|two| is_in((two[0] + two[1]) / 2.0)).map(|two| two[1] - two[0]).sum()
}

/// The meetings have sorted members.
pub fn totals(met: &[Found], query: &Query, options: &TotalsOptions, presence: Presence) -> Rows {
    let border = |k: i64| options.per.map(|per| options.origin + k as f64 * per);
    let period = |k| [border(k).unwrap_or(f64::MIN), border(k + 1).unwrap_or(f64::MAX)];
    let mut pieces = BTreeMap::<_, Vec<Span>>::new();
    for meeting in met {
        for k in if options.per.is_some() { -60..200 } else { 0..1 } {
            let [from, to] = period(k);
            let piece = [meeting.start.max(from), meeting.end.min(to)];
            let has_length = meeting.end - meeting.start > MARGIN;
            let begins_here = from - MARGIN <= meeting.start && meeting.start < to - MARGIN;
            if piece[1] - piece[0] > MARGIN || (!has_length && begins_here) {
                pieces.entry((meeting.members.clone(), k)).or_default().push(piece);
            }
        }
    }
    let mut rows = Rows::new();
    for ((members, k), pieces) in pieces {
        let stays = Vec::from_iter(members.iter().filter_map(|&member| Some(presence?(member))));
        let mut cuts = [pieces.concat(), stays.concat().concat()].concat();
        cuts.extend(period(k).iter().chain(&query.window).filter(|time| time.abs() < f64::MAX));
        cuts.sort_by(f64::total_cmp);
        let is_present = |time| {
            holds(&[period(k)], time)
                && holds(&[query.window], time)
                && stays.iter().all(|own| holds(own, time))
        };
        let total = measure(&cuts, |time| holds(&pieces, time));
        let observed = measure(&cuts, |time| holds(&pieces, time) || is_present(time));
        let row = [
            pieces.len() as f64,
            pieces.iter().map(|[start, end]| end - start).fold(0.0, f64::max),
            pieces.iter().map(|piece| piece[0]).fold(f64::MAX, f64::min),
            pieces.iter().map(|piece| piece[1]).fold(f64::MIN, f64::max),
            total,
            if presence.is_some() { observed } else { f64::NAN },
        ];
        if total >= options.at_least - MARGIN {
            rows.insert((members, k), row);
        }
    }
    rows
}

pub fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= MARGIN || (a.is_nan() && b.is_nan())
}

pub fn assert_agree(found: &Totals, options: &TotalsOptions, expected: &Rows) {
    assert_eq!(found.len(), expected.len(), "{found:?}\n{expected:?}");
    let mut order = Vec::new();
    for row in found.iter() {
        let k = row.period.zip(options.per).map(|(start, per)| (start - options.origin) / per);
        let key = (row.members.to_vec(), k.unwrap_or(0.0).round() as i64);
        let values =
            [row.meetings.into(), row.longest, row.first, row.last, row.total, row.observed];
        let wanted = expected[&key];
        assert!(values.iter().zip(wanted).all(|(&a, b)| is_close(a, b)), "{row:?}\n{wanted:?}");
        assert!(is_close(row.share, row.total / row.observed) && row.share.max(0.0) <= 1.0);
        order.push((-row.total, key));
    }
    assert!(order.is_sorted_by(|a, b| a < b), "{order:?}");
}
