//! Weighs the readings of a file as points, as tracks, as a contact list and as visits.

use std::collections::HashMap;

use super::chooser::Chooser;
use super::courses::Whose;
use super::ids;
use super::lifespan::{Ending, Lifespan};
use super::pieces::Moment;
use super::reading::{Reading, Roles};
use crate::model::option::{COORDS, END, ID, KIND, START, TIME};
use crate::model::wording::quoted;
use crate::model::{Error, ErrorCode, InputKind, NoteCode, Result, fail, note};
use crate::read::ReadOptions;
use crate::read::cells::times;
use crate::read::columns::names::{self, Role};
use crate::read::sample::Sample;
use crate::read::source::Source;

/// The likeliest reading. It may be incomplete, and then says why.
pub fn detect(source: &dyn Source, sample: &Sample, options: &ReadOptions) -> Result<Reading> {
    let kinds = allowed(options, source.kind())?;
    let mut chooser = Chooser::new(sample, options);
    _ = chooser.ignore();
    if let Some(profile) = chooser.profile(&kinds) {
        let reading = Reading::of(profile.kind, sample, &profile.options);
        if reading.is_whole() {
            return Ok(accounted(reading, &sample.header, Some(profile.name)));
        }
    }
    if let [kind] = kinds[..] {
        return with_judged_id(Reading::of(kind, sample, options), source, &chooser);
    }
    let read = |kind| kinds.contains(&kind).then(|| Reading::of(kind, sample, options));
    let mut points = read(InputKind::Points);
    let is_sure = |points: &Reading| {
        let lifespan = &points.roles.lifespan;
        points.is_whole() && lifespan.is_named && makes_sense(sample, lifespan)
    };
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
    // Points that never end lose to tracks that make sense.
    if let Some(points) = points.as_mut().filter(|points| has_only_times(points, &chooser)) {
        tracks = tracks.map(|tracks| with_judged_id(tracks, source, &chooser)).transpose()?;
        let doubts = tracks.iter().flat_map(|tracks| &tracks.notes);
        points
            .notes
            .extend(doubts.filter(|note| note.code() == NoteCode::DoubtfulReading).cloned());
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
        Some(contacts) => placed_or_contacts(placed, contacts, &chooser),
        None => placed,
    };
    if may_be_visits(&chosen, sample)
        && let Some(visits) = read(InputKind::Visits).filter(Reading::is_whole)
    {
        chosen = visits;
    }
    if !sample.has_header && chosen.roles.kind.has_positions() && is_untimed(options) {
        let lacks_roles = |problem: &mut Error| problem.code() == ErrorCode::BadColumns;
        if chosen.problem.take_if(lacks_roles).is_some() {
            chosen.problem = Some(Error::new(ErrorCode::BadColumns, by_number(&chooser)));
        }
    }
    Ok(accounted(chosen, &sample.header, None))
}

fn is_untimed(options: &ReadOptions) -> bool {
    options.start.is_none() && options.time.is_none()
}

/// Asks for the columns of a file that has no header.
fn by_number(chooser: &Chooser<'_>) -> String {
    format!(
        "the file has no header, so name its {} columns by number: for tracks the time, the id and \
         the position ({TIME} 1, {ID} 2, {COORDS} 3,4), or for points the lifespan too ({START}, {END})",
        chooser.words.len()
    )
}

fn accounted(mut reading: Reading, header: &[String], publisher: Option<&str>) -> Reading {
    if let Some(what) = account(&reading.roles, header).filter(|_| reading.is_whole()) {
        let whose = publisher.map_or(String::new(), |name| format!(", as in files of {name}"));
        let note = note!(
            KindChosen,
            "Took the rows to be {what}{whose}; another kind can be chosen ({KIND})."
        );
        reading.notes.insert(0, note);
    }
    reading
}

/// Whether nothing in a reading as points says that a row begins or ends.
fn has_only_times(points: &Reading, chooser: &Chooser<'_>) -> bool {
    let lifespan = &points.roles.lifespan;
    !lifespan.is_named
        && lifespan.ending.moment().is_none()
        && !lifespan.start.columns().any(|at| chooser.is_named(at, Role::Start))
}

/// Where fixes lack only their id, and no name suggests one, finds it by its outcome.
fn with_judged_id(
    mut tracks: Reading,
    source: &dyn Source,
    chooser: &Chooser<'_>,
) -> Result<Reading> {
    let Roles { kind, id, position, lifespan, .. } = &tracks.roles;
    if *kind != InputKind::Tracks
        || !id.is_empty()
        || chooser.options.id.is_some()
        || position.coords.is_empty()
        || position.is_guessed
        || lifespan.start.is_empty()
    {
        return Ok(tracks);
    }
    match chooser.id_by_outcome(source, &tracks.roles)? {
        Some(Whose::Column(at)) => {
            let id = Some(chooser.sample.header[at].clone());
            let options = ReadOptions { id, kind: Some(*kind), ..chooser.options.clone() };
            tracks = Reading::of(*kind, chooser.sample, &options);
            tracks.notes.push(note!(
                ColumnChosen,
                "Going by its values, took {} as the id; another can be chosen ({ID}).",
                chooser.list(&[at])
            ));
        }
        Some(Whose::One) => tracks.notes.push(note!(
            DoubtfulReading,
            "The rows look like the fixes of one track, and have no id; they can be read as that \
             ({KIND} tracks, {ID} '')."
        )),
        None => {}
    }
    Ok(tracks)
}

/// Whether most rows have a start, and an end of the same sort that is not before it. The seconds
/// that a fix took, or the number of a stop, are no end to a date.
fn makes_sense(sample: &Sample, lifespan: &Lifespan) -> bool {
    let is_senseless = |row: &&Vec<String>| {
        let text = |moment: &Moment| moment.text(&|at| (&*row[at]).into()).into_owned();
        let start = text(&lifespan.start);
        let end = lifespan.ending.moment().map(text).unwrap_or_default();
        let is_backwards = times::roughly(&end)
            .zip(times::roughly(&start))
            .is_some_and(|(end, start)| end < start);
        times::is_open(&start)
            || !times::is_open(&end)
                && (is_backwards || times::content(&start) != times::content(&end))
    };
    2 * sample.rows.iter().filter(is_senseless).count() <= sample.rows.len()
}

/// Visits are what is left when nothing names a position or the two ids of a contact.
fn may_be_visits(other: &Reading, sample: &Sample) -> bool {
    let Roles { position, pair, .. } = &other.roles;
    (position.coords.is_empty() || position.is_guessed && !other.is_whole())
        && !pair.as_ref().is_some_and(|pair| pair.is_named)
        && !names_latitude(sample)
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
    // Fixes whose position is in doubt are asked about as fixes.
    let lacks_position = !points.is_whole()
        && !points.roles.lifespan.is_named
        && (names_latitude(sample) || points.roles.lifespan.start.is_empty());
    if tracks.roles.id.is_empty()
        || tracks.roles.lifespan.start.is_empty()
        || !(tracks.is_whole() || lacks_position)
    {
        return points;
    }
    let mut chooser = Chooser::new(sample, options);
    _ = chooser.ignore();
    let lifespan = &points.roles.lifespan;
    let time = tracks.roles.lifespan.start.lead();
    let is_apart = lifespan.columns().all(|at| at != time);
    let has_own_time = is_apart && is_only_time(&chooser.words[time]);
    let is_start_named = lifespan.start.columns().any(|at| chooser.is_named(at, Role::Start));
    let steps = Steps::of(sample, &tracks.roles.id, lifespan);
    let is_tracks = match &lifespan.ending {
        _ if lifespan.start.is_empty() => has_own_time || !chooser.names_a_lifespan(),
        _ if is_start_named && is_apart && !makes_sense(sample, lifespan) => true,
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

fn placed_or_contacts(placed: Reading, contacts: Reading, chooser: &Chooser<'_>) -> Reading {
    let Some(pair) = &contacts.roles.pair else { return placed };
    let Roles { position, kind, lifespan, .. } = &placed.roles;
    let has_ends = matches!(lifespan.ending, Ending::At(_) | Ending::After(_));
    let are_fixes = *kind == InputKind::Tracks;
    let is_surely_named = pair.is_named && !(are_fixes && pair.is_lettered);
    let may_be_placed = are_fixes && names_latitude(chooser.sample) || has_unnamed_axes(chooser);
    match (position.coords.is_empty(), position.is_guessed) {
        (true, _) if is_surely_named || contacts.is_whole() && !may_be_placed => contacts,
        (false, true) if pair.is_named => contacts,
        (false, false) if is_surely_named && contacts.is_whole() && !has_ends => {
            let [source, target] = [&pair.source, &pair.target].map(|id| chooser.list(id));
            let what = format!("{}, or contacts between {source} and {target}", kind.as_str());
            let how = format!("{} or {KIND} contacts", kind.as_str());
            asking(placed, &what, &how)
        }
        _ => placed,
    }
}

fn names_latitude(sample: &Sample) -> bool {
    sample.header.iter().any(|name| names::qualifiers(&names::words(name), Role::Lat).is_some())
}

/// Whether a file with no header has two columns of fractions side by side that are no lifespan, as
/// in `frame id x y`.
fn has_unnamed_axes(chooser: &Chooser<'_>) -> bool {
    let is_fraction = |text: &str| text.parse().is_ok_and(|x: f64| x.fract() != 0.0);
    let values = |at: usize| chooser.sample.column(at).map(times::roughly);
    let are_axes = |at: usize| {
        let is_lifespan = values(at).zip(values(at + 1)).all(|(start, end)| start <= end);
        !is_lifespan && (at..=at + 1).all(|at| chooser.mostly(at, &is_fraction) == Some(true))
    };
    !chooser.sample.has_header && (1..chooser.words.len()).any(|at| are_axes(at - 1))
}

fn asking(reading: Reading, what: &str, how: &str) -> Reading {
    let message = format!("the rows could be {what}; say which ({KIND} {how})");
    Reading { problem: Some(Error::new(ErrorCode::BadColumns, message)), ..reading }
}

/// Says which kind was taken, unless it is plainly points.
fn account(roles: &Roles, header: &[String]) -> Option<String> {
    let name = |at: usize| quoted(&header[at]);
    let names = |id: &[usize]| Vec::from_iter(id.iter().copied().map(name)).join("/");
    Some(match (roles.kind, &roles.pair, roles.id.first()) {
        (_, Some(pair), _) => {
            format!("contacts between {} and {}", names(&pair.source), names(&pair.target))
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
    })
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
