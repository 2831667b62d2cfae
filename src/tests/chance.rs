//! Shuffles against their definition, and what they find and do not find.

use fastrand::Rng;

use super::brute_totals::{is_close, totals};
use super::brute_tracks::{Fix, Journeys};
use super::check;
use super::scenes::pick;
use super::tracks::walks;
use crate::totals::Shuffler;
use crate::{
    Conditions, Dataset, ErrorCode, Graph, Input, Job, Metric, Pattern, Query, TotalsOptions,
    Units, Visits,
};

/// Each entity's legs, moved on by its delay and round its span. A leg that passes the end is cut
/// there. Each leg is a track of its own, and `owners` has its entity.
fn moved_legs(journeys: &Journeys, delay: impl Fn(u32) -> f64, owners: &mut Vec<u32>) -> Journeys {
    let mut fixes = Vec::new();
    for entity in 0..=journeys.fixes.iter().map(|fix| fix.entity).max().unwrap() {
        let legs = journeys.presence(entity);
        let start = legs.iter().map(|leg| leg[0]).fold(f64::MAX, f64::min);
        let end = legs.iter().map(|leg| leg[1]).fold(f64::MIN, f64::max);
        let delay = delay(entity);
        let cut = end - delay;
        for [from, to] in legs {
            let parts = [([from, to.min(cut)], delay), ([from.max(cut), to], start - cut)];
            for (part, by) in parts.into_iter().filter(|([from, to], _)| from < to) {
                let number = owners.len() as u32;
                owners.push(entity);
                fixes.extend(part.map(|time| Fix {
                    entity: number,
                    time: time + by,
                    position: journeys.place_of(entity, time).unwrap(),
                }));
            }
        }
    }
    Journeys { fixes, max_gap: f64::INFINITY, ..journeys.clone() }
}

#[check]
fn expected_and_p_are_as_defined() {
    const SHUFFLES: u32 = 5;
    let mut rows = 0;
    for round in 0..35 {
        let rng = &mut Rng::with_seed(round);
        let journeys = walks(rng, 4, 20, 3);
        let graph = journeys.graph();
        let pattern =
            pick(rng, &[Pattern::Edge, Pattern::Edge, Pattern::Path(3), Pattern::Group(2)]);
        let query = Query::new(2.1093, pick(rng, &[0.013, 1.013])).pattern(pattern);
        let shift = pick(rng, &[1.0, 2.5]);
        let options = TotalsOptions::new().shuffles(SHUFFLES).shift(shift).seed(round);
        let options = if rng.bool() { options.per(10.0) } else { options };
        let shuffler = Shuffler::new(graph.dataset(), &options).unwrap();
        let shuffles = Vec::from_iter((0..SHUFFLES).map(|shuffle| {
            let delay = |entity: u32| shuffler.delay(shuffle, entity as usize);
            assert!((0..4).all(|entity| delay(entity) % shift == 0.0));
            let mut owners = Vec::new();
            let legs = moved_legs(&journeys, delay, &mut owners);
            let mut contacts = legs.contacts(2.1093);
            contacts.entities = 4;
            for (pair, spans) in std::mem::take(&mut contacts.spans) {
                let [a, b] = pair.map(|leg| owners[leg as usize]);
                spans.into_iter().filter(|_| a != b).for_each(|span| contacts.add(a, b, span));
            }
            let presence = |entity| {
                let own = (0..owners.len()).filter(|&leg| owners[leg] == entity);
                own.flat_map(|leg| legs.presence(leg as u32)).collect()
            };
            totals(&contacts.joined(|_, _| false).answer(&query), &query, &options, Some(&presence))
        }));
        for row in graph.totals(&query, &options.at_least(1.0)).unwrap().iter() {
            let key = (row.members.to_vec(), (row.period.unwrap_or(0.0) / 10.0) as i64);
            let shares =
                shuffles.iter().map(|all| all.get(&key).map_or(0.0, |own| own[4] / own[5]));
            let reached = shares.clone().filter(|&share| share >= row.share - 1e-7).count();
            let mean = shares.sum::<f64>() / f64::from(SHUFFLES);
            assert!(is_close(row.expected.unwrap(), mean), "round {round}: {row:?}, {mean}");
            assert_eq!(row.p, Some((1 + reached) as f64 / f64::from(1 + SHUFFLES)), "{row:?}");
            rows += 1;
        }
    }
    assert!(rows > 100, "{rows}");
}

/// Walkers that are each drawn to the middle, and of which the second follows the first.
fn walkers_with_a_pair(seed: u64, walkers: u32) -> Journeys {
    const STEPS: usize = 300;
    let rng = &mut Rng::with_seed(seed);
    let mut fixes: Vec<Fix> = Vec::new();
    for entity in 0..walkers {
        let mut place = [0.0, 0.0].map(|_| 4.0 * rng.f64() - 2.0);
        for step in 0..STEPS {
            place = place.map(|at| 0.9 * at + 2.0 * rng.f64() - 1.0);
            let follows = entity == 1 && step % 100 < 40;
            let position = if follows { fixes[step].position.clone() } else { place.to_vec() };
            fixes.push(Fix { entity, time: step as f64, position });
        }
    }
    Journeys { fixes, metric: Metric::Euclidean, max_gap: 1.0 }
}

fn pairs() -> Query {
    Query::new(1.0, 0.0).pattern(Pattern::Edge)
}

#[check]
fn a_planted_pair_is_found_and_one_in_twenty_of_the_others_passes() {
    let mut others = Vec::new();
    for seed in 0..4 {
        let options = TotalsOptions::new().shuffles(99).seed(seed);
        for row in walkers_with_a_pair(seed, 20).graph().totals(&pairs(), &options).unwrap().iter()
        {
            if row.members == [0, 1] {
                assert!(
                    row.p.unwrap() <= 0.03 && row.share > 2.0 * row.expected.unwrap(),
                    "{row:?}"
                );
            } else {
                others.push(row.p.unwrap());
            }
        }
    }
    assert_eq!(others.len(), 4 * 189);
    let passing = |level| others.iter().filter(|&&p| p <= level).count() as f64 / 756.0;
    assert!((0.025..0.08).contains(&passing(0.05)), "{}", passing(0.05));
    assert!((0.43..0.57).contains(&passing(0.5)), "{}", passing(0.5));
}

#[check]
fn one_seed_gives_one_answer_and_progress_rises() {
    let graph = walkers_with_a_pair(0, 5).graph();
    let options = TotalsOptions::new().shuffles(30).seed(7);
    let mut task = graph.begin_totals(&pairs(), &options).unwrap();
    let mut progress = vec![0.0];
    while !task.step().unwrap() {
        progress.push(task.progress());
    }
    assert!(progress.is_sorted() && progress.len() > 5 && progress.last() == Some(&1.0));
    let answer = task.finish().unwrap();
    assert_eq!(Ok(&answer), graph.totals(&pairs(), &options).as_ref());
    assert_ne!(answer.expected, graph.totals(&pairs(), &options.seed(8)).unwrap().expected);
    #[cfg(feature = "parallel")]
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(Ok(&answer), pool.install(|| graph.totals(&pairs(), &options)).as_ref());
    }
}

#[check]
fn shuffles_on_earth_and_under_conditions_are_those_of_the_plane() {
    /// On the equator.
    const METRES_IN_A_DEGREE: f64 = 111_195.08;
    let mut journeys = walkers_with_a_pair(3, 5);
    let options = TotalsOptions::new().shuffles(9).at_least(1.0);
    let in_plane = journeys.graph().totals(&pairs(), &options).unwrap();
    for Fix { position, .. } in &mut journeys.fixes {
        position.iter_mut().for_each(|coord| *coord /= METRES_IN_A_DEGREE);
    }
    journeys.metric = Metric::Haversine;
    let test = |text: &str| vec![text.parse().unwrap()];
    let between = Some([test("id=0,1"), test("id=1..4")]);
    let conditions = Conditions { between, with: test("id=1,2"), ..Default::default() };
    let on_earth = journeys.graph().restrict(&conditions).unwrap();
    let found = on_earth.totals(&pairs(), &options).unwrap();
    assert_eq!(found.len(), 5);
    for row in found.iter() {
        let wanted = in_plane.iter().find(|other| other.members == row.members).unwrap();
        assert!((row.expected.unwrap() - wanted.expected.unwrap()).abs() < 1e-4, "{row:?}");
        assert_eq!(row.p, wanted.p);
    }
}

#[check]
fn the_shift_is_a_day_for_a_week_of_dates_and_otherwise_a_thousandth() {
    const DAY: f64 = 86_400_000.0;
    let dataset = |span: f64, units| {
        let fixes = [0.0, span].map(|time| Fix { entity: 0, time, position: vec![0.0] }).to_vec();
        let graph = Journeys { fixes, metric: Metric::Euclidean, max_gap: span }.graph();
        let Input::Tracks(tracks) = graph.dataset().input() else { unreachable!() };
        Dataset::new(tracks.clone()).with_units(units)
    };
    let dates = Units::default().dates();
    let options = TotalsOptions::new().shuffles(1);
    for (span, units, shift, choices) in [
        (7.0 * DAY, dates, DAY, 7),
        (6.0 * DAY, dates, 0.006 * DAY, 1000),
        (7.0 * DAY, Units::default(), 0.007 * DAY, 1000),
    ] {
        let shuffler = Shuffler::new(&dataset(span, units), &options).unwrap();
        let shifts = (0..20_000).map(|shuffle| (shuffler.delay(shuffle, 0) / shift).round() as u32);
        let seen = std::collections::BTreeSet::from_iter(shifts);
        assert!(seen.into_iter().eq(0..choices));
    }
    let too_long = Shuffler::new(&dataset(DAY, dates), &options.shift(DAY));
    assert_eq!(too_long.err().map(|error| error.code()), Some(ErrorCode::BadArgument));
}

/// Visits on a grid of whole times, in which shares can be counted by the unit of time.
#[check]
fn the_shares_of_visits_and_of_their_shuffles_are_as_defined() {
    let mut rows = 0;
    for round in 0..40 {
        let rng = &mut Rng::with_seed(round);
        let ids = Vec::from_iter((0..24).map(|row| row % 4));
        let places = Vec::from_iter(ids.iter().map(|_| rng.u32(..2)));
        let starts = Vec::from_iter(ids.iter().map(|_| rng.i32(0..30)));
        let ends = Vec::from_iter(starts.iter().map(|start| start + rng.i32(0..7)));
        let [from, to] = [&starts, &ends].map(|all| all.iter().map(|&time| time.into()).collect());
        let graph = Graph::from_visits(Visits::new(&ids, &places, from, to).unwrap()).unwrap();
        let options = TotalsOptions::new().shuffles(6).shift(2.0).seed(round).at_least(1.0);
        let shuffler = Shuffler::new(graph.dataset(), &options).unwrap();
        // A bit for each place at which an entity is, from a time to the next.
        let places_of = |entity: u32, time: i32, delay: i32| {
            let own = || (0..24).filter(|&row| ids[row] == entity);
            let first = own().map(|row| starts[row]).min().unwrap();
            let last = own().map(|row| ends[row]).max().unwrap();
            let source = first + (time - first - delay).rem_euclid(last - first);
            let holds = |&row: &usize| (starts[row]..ends[row]).contains(&source);
            let visits = own().filter(holds).filter(|_| (first..last).contains(&time));
            visits.fold(0, |bits, row| bits | 1 << places[row])
        };
        let share = |pair: &[u32], delay: &dyn Fn(u32) -> i32| {
            let both =
                (0..40).map(|time| [0, 1].map(|at| places_of(pair[at], time, delay(pair[at]))));
            let together = both.clone().filter(|[a, b]| a & b != 0).count();
            together as f64 / both.filter(|[a, b]| a * b != 0).count().max(1) as f64
        };
        let query = Query::for_contacts(0.0).pattern(Pattern::Edge);
        for row in graph.totals(&query, &options).unwrap().iter() {
            assert_eq!(row.share, share(row.members, &|_| 0));
            let shares = (0..6).map(|shuffle| {
                share(row.members, &|entity| shuffler.delay(shuffle, entity as usize) as i32)
            });
            let reached = shares.clone().filter(|&share| share >= row.share).count();
            assert!(is_close(row.expected.unwrap(), shares.sum::<f64>() / 6.0), "{row:?}");
            assert_eq!(row.p, Some((1 + reached) as f64 / 7.0));
            rows += 1;
        }
    }
    assert!(rows > 150, "{rows}");
}
