//! Weighs the readings of a file as points, as tracks, as a contact list and as visits.

use std::collections::HashMap;

use super::chooser::Chooser;
use super::ids;
use super::lifespan::{Ending, Lifespan};
use super::pieces::Moment;
use super::reading::{Reading, Roles};
use crate::model::option::KIND;
use crate::model::wording::quoted;
use crate::model::{Error, ErrorCode, InputKind, Note, Result, fail, note};
use crate::read::ReadOptions;
use crate::read::cells::times;
use crate::read::columns::names::{self, Role};
use crate::read::sample::Sample;
use crate::read::source::Source;

/// The likeliest reading. It may be incomplete, and then says why.
pub fn detect(source: &dyn Source, sample: &Sample, options: &ReadOptions) -> Result<Reading> {
    let kinds = allowed(options, source.kind())?;
    if let [kind] = kinds[..] {
        return Ok(Reading::of(kind, sample, options));
    }
    let read = |kind| kinds.contains(&kind).then(|| Reading::of(kind, sample, options));
    let points = read(InputKind::Points);
    let is_sure = |points: &Reading| points.is_whole() && points.roles.lifespan.is_named;
    let words: Vec<_> = sample.header.iter().map(|name| names::words(name)).collect();
    let has_bare_time = words.iter().any(|words| is_only_time(words));
    let is_settled = points.as_ref().is_some_and(is_sure) && !has_bare_time;
    let mut tracks = if is_settled { None } else { read(InputKind::Tracks) };

    // Rows in order of time may bring in thousands of entities before any comes back.
    let mut followed = None;
    if let Some(first) = tracks.as_ref().filter(|_| !points.as_ref().is_some_and(is_sure))
        && first.roles.id.is_empty()
        && !first.roles.position.coords.is_empty()
        && first.roles.lifespan.start.columns().any(|at| names::mentions_time(&words[at]))
        && let Some(more) = sample.following(source, &ids::entity_columns(&words))?
    {
        tracks = Some(Reading::of(InputKind::Tracks, &more, options));
        followed = Some(more);
    }
    let placed = match (points, tracks) {
        (Some(points), Some(tracks)) => {
            points_or_tracks(points, tracks, followed.as_ref().unwrap_or(sample), options)
        }
        (Some(only), None) | (None, Some(only)) => only,
        (None, None) => Reading::of(InputKind::Contacts, sample, options),
    };
    let is_plainly_placed = is_sure(&placed) && !placed.roles.position.is_guessed;
    let may_be_contacts = !is_plainly_placed && placed.roles.kind.has_positions();
    let mut chosen = match may_be_contacts.then(|| read(InputKind::Contacts)).flatten() {
        Some(contacts) => placed_or_contacts(placed, contacts, &sample.header),
        None => placed,
    };
    if may_be_visits(&chosen, &words)
        && let Some(visits) = read(InputKind::Visits).filter(Reading::is_whole)
    {
        chosen = visits;
    }
    if let Some(note) = account(&chosen.roles, &sample.header).filter(|_| chosen.is_whole()) {
        chosen.notes.insert(0, note);
    }
    Ok(chosen)
}

/// Visits are what is left when nothing names a position or the two ids of a contact.
fn may_be_visits(other: &Reading, words: &[Vec<String>]) -> bool {
    let Roles { position, pair, .. } = &other.roles;
    let names_latitude = |words: &Vec<String>| names::qualifiers(words, Role::Lat).is_some();
    (position.coords.is_empty() || position.is_guessed && !other.is_whole())
        && !pair.is_some_and(|pair| pair.is_named)
        && !words.iter().any(names_latitude)
}

fn is_only_time(words: &[String]) -> bool {
    names::mentions_time(words) && names::subject(words).is_empty()
}

/// The kinds that take every option that was given.
fn allowed(options: &ReadOptions, own: Option<InputKind>) -> Result<Vec<InputKind>> {
    use InputKind::{Contacts, Points, Tracks, Visits};
    let has_position = options.lat.is_some() || options.lon.is_some() || !options.coords.is_empty();
    let has_lifespan =
        options.start.is_some() || options.end.is_some() || options.duration.is_some();
    let given: [(bool, &str, &[InputKind]); 9] = [
        (options.place.is_some(), "place", &[Visits]),
        (options.source.is_some() || options.target.is_some(), "source or target", &[Contacts]),
        (options.hold.is_some(), "hold", &[Contacts, Visits]),
        (options.max_gap.is_some(), "max-gap", &[Tracks]),
        (options.time.is_some(), "time", &[Tracks, Contacts, Visits]),
        (has_lifespan, "start, end or duration", &[Points, Contacts, Visits]),
        (has_position, "position", &[Points, Tracks]),
        (options.metric.is_some(), "metric", &[Points, Tracks]),
        (options.id.as_ref().is_some_and(|id| !id.is_empty()), "id", &[Points, Tracks, Visits]),
    ];
    let mut kinds = options.kind.map_or(InputKind::ALL.to_vec(), |kind| vec![kind]);
    let spelled =
        |kinds: &[InputKind]| Vec::from_iter(kinds.iter().map(|kind| kind.as_str())).join(" or ");
    for (_, name, takers) in given.into_iter().filter(|(is_given, ..)| *is_given) {
        if !kinds.iter().any(|kind| takers.contains(kind)) {
            fail!(
                BadArgument,
                "the option {name} is for {}, but the other options are for {}; leave some out",
                spelled(takers),
                spelled(&kinds)
            );
        }
        kinds.retain(|kind| takers.contains(kind));
    }
    Ok(own.filter(|own| kinds.contains(own)).map_or(kinds, |own| vec![own]))
}

fn points_or_tracks(
    points: Reading,
    tracks: Reading,
    sample: &Sample,
    options: &ReadOptions,
) -> Reading {
    if !tracks.is_whole() || tracks.roles.id.is_empty() {
        return points;
    }
    let mut chooser = Chooser::new(sample, options);
    _ = chooser.ignore();
    let lifespan = &points.roles.lifespan;
    let time = tracks.roles.lifespan.start.lead();
    let has_own_time =
        is_only_time(&chooser.words[time]) && lifespan.columns().all(|at| at != time);
    let is_start_named = lifespan.start.columns().any(|at| chooser.is_named(at, Role::Start));
    let steps = Steps::of(sample, &tracks.roles.id, lifespan);
    let is_tracks = match &lifespan.ending {
        _ if lifespan.start.is_empty() => has_own_time || !chooser.names_a_lifespan(),
        // The start and the end of a trip or of a tag, repeated on each of its fixes.
        _ if has_own_time && is_start_named => steps.mostly(steps.unchanged),
        _ if lifespan.is_named => false,
        Ending::At(end) => {
            !chooser.is_plainly(end.lead(), Role::End) && steps.mostly(steps.clashing)
        }
        &Ending::After(duration) => {
            !chooser.is_plainly(duration, Role::Duration) || chooser.is_unused(duration)
        }
        _ if !is_start_named => true,
        // Branches of a chain share a name, and each opened once.
        _ if tracks.roles.name == tracks.roles.id.first().copied() => false,
        _ => {
            let what = "points that never end, or the fixes of tracks";
            return asking(points, what, &format!("points or {KIND} tracks"));
        }
    };
    if is_tracks { tracks } else { points }
}

fn placed_or_contacts(placed: Reading, contacts: Reading, header: &[String]) -> Reading {
    let Some(pair) = contacts.roles.pair else { return placed };
    let Roles { position, kind, lifespan, .. } = &placed.roles;
    let has_ends = matches!(lifespan.ending, Ending::At(_) | Ending::After(_));
    match (position.coords.is_empty(), position.is_guessed) {
        (true, _) if pair.is_named || contacts.is_whole() => contacts,
        (false, true) if pair.is_named => contacts,
        (false, false) if pair.is_named && contacts.is_whole() && !has_ends => {
            let [source, target] = [pair.source, pair.target].map(|at| quoted(&header[at]));
            let what = format!("{}, or contacts between {source} and {target}", kind.as_str());
            let how = format!("{} or {KIND} contacts", kind.as_str());
            asking(placed, &what, &how)
        }
        _ => placed,
    }
}

fn asking(reading: Reading, what: &str, how: &str) -> Reading {
    let message = format!("the rows could be {what}; say which ({KIND} {how})");
    Reading { problem: Some(Error::new(ErrorCode::BadColumns, message)), ..reading }
}

/// Says which kind was taken, unless it is plainly points.
fn account(roles: &Roles, header: &[String]) -> Option<Note> {
    let name = |at: usize| quoted(&header[at]);
    let what = match (roles.kind, roles.pair, roles.id.first()) {
        (_, Some(pair), _) => {
            format!("contacts between {} and {}", name(pair.source), name(pair.target))
        }
        (InputKind::Visits, _, Some(&id)) => {
            format!("visits of each {} to a {}", name(id), name(roles.place?))
        }
        (InputKind::Tracks, _, Some(&id)) => {
            format!(
                "the fixes of tracks, by {} and {}",
                name(id),
                name(roles.lifespan.start.lead())
            )
        }
        (InputKind::Tracks, ..) => "the fixes of one track".to_owned(),
        _ if matches!(roles.lifespan.ending, Ending::Open) => "points that stand still".to_owned(),
        _ => return None,
    };
    Some(note!(KindChosen, "Took the rows to be {what}; another kind can be chosen ({KIND})."))
}

/// How the would-be lifespans go on from each sampled row of an entity to its next.
#[derive(Default)]
struct Steps {
    all: usize,
    unchanged: usize,
    /// They overlap, or are no lifespans at all. A point cannot be in two places at once.
    clashing: usize,
}

impl Steps {
    fn of(sample: &Sample, id: &[usize], lifespan: &Lifespan) -> Self {
        let mut steps = Self::default();
        let mut latest = HashMap::new();
        for row in &sample.rows {
            let rough = |moment: &Moment| times::roughly(&moment.text(&|at| (&*row[at]).into()));
            let start = rough(&lifespan.start).unwrap_or(f64::MIN);
            let end = lifespan.ending.moment().and_then(rough).unwrap_or(f64::MAX);
            let key = Vec::from_iter(id.iter().map(|&at| &*row[at])).join(",");
            if let Some([last_start, last_end]) = latest.insert(key, [start, end]) {
                steps.all += 1;
                steps.unchanged += usize::from([start, end] == [last_start, last_end]);
                steps.clashing +=
                    usize::from(end < start || start.max(last_start) < end.min(last_end));
            }
        }
        steps
    }

    fn mostly(&self, count: usize) -> bool {
        2 * count > self.all
    }
}
