//! Work follows the input and the answer on lopsided data too, and comes in short steps. These count
//! steps, never time.

use fastrand::Rng;

use super::brute_contacts::ContactList;
use super::brute_tracks::{Fix, Journeys};
use super::contacts;
use super::lopsided::{convoy, unrelated_flights};
use super::tracks::{edges, walks};
use super::work::work_of;
use crate::engine::{Job, STEP};
use crate::sinks::{Tally, Top};
use crate::{Graph, Metric, Pattern, Query, TotalsOptions, Update, ViewOptions};

/// One entity in contact with many others, who each have a neighbour.
fn hub(partners: u32) -> Graph {
    let rng = &mut Rng::with_seed(7);
    let mut list = ContactList { entities: partners + 1, ..ContactList::default() };
    for partner in 0..partners {
        let [start, aside] = [rng.u32(..1000), rng.u32(..1000)];
        let other = (partner + rng.u32(1..=5)) % partners;
        list.add(0, partner + 1, [start, start + rng.u32(1000..2000)].map(f64::from));
        list.add(partner + 1, other + 1, [aside, aside + rng.u32(..2000)].map(f64::from));
    }
    contacts::graph_of(&list)
}

/// One crowd, whose members arrive and leave over ten instants.
fn stadium(entities: u32) -> Graph {
    let mut list = ContactList { entities, ..ContactList::default() };
    for (a, b) in (0..entities).flat_map(|b| (0..b).map(move |a| (a, b))) {
        list.add(a, b, [(a % 10).max(b % 10), 290 + (a % 10).min(b % 10)].map(f64::from));
    }
    contacts::graph_of(&list)
}

fn tally(graph: &Graph, pattern: &str, tau: f64) -> Tally {
    let query = Query::for_contacts(tau).pattern(pattern.parse().unwrap());
    Tally::new(graph.backend(), &query, &[tau]).unwrap()
}

fn counting_work(graph: &Graph, pattern: &str, tau: f64) -> u64 {
    let mut tally = tally(graph, pattern, tau);
    tally.run().unwrap();
    tally.work
}

/// The steps of the job that readies a query's contacts, on one thread.
fn preparing_steps(graph: &Graph, query: Query) -> u64 {
    let count = || {
        let mut job = graph.backend().preparation(&query, query.tau).unwrap().unwrap();
        (1..).find(|_| job.step().unwrap()).unwrap()
    };
    #[cfg(feature = "parallel")]
    return rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(count);
    #[cfg(not(feature = "parallel"))]
    count()
}

#[test]
fn ten_times_the_partners_of_a_hub_are_ten_times_the_work() {
    let graphs = [1000, 10_000].map(hub);
    for pattern in "edge triangle clique:4 cycle:3 cycle:4 cycle:5 group:2 sum union:2".split(' ') {
        let [small, large] = graphs.each_ref().map(|graph| counting_work(graph, pattern, 500.0));
        assert!(large < 13 * small, "{small} and {large} steps for {pattern}");
    }
}

#[test]
fn the_few_groups_of_a_crowd_are_little_more_work_than_its_pairs() {
    let graph = stadium(300);
    let mut groups = tally(&graph, "group", 100.0);
    groups.run().unwrap();
    assert_eq!(groups.counts().unwrap(), [55]);
    let pairs = counting_work(&graph, "edge", 100.0);
    assert!(groups.work < 10 * pairs, "{} steps, and {pairs} for the pairs", groups.work);
}

#[test]
fn a_count_pauses_within_the_ball_of_a_hub_or_a_crowd() {
    for (graph, tau) in [(hub(10_000), 500.0), (stadium(600), 100.0)] {
        assert!(preparing_steps(&graph, Query::for_contacts(tau)) > 2, "the graph has no pauses");
        for pattern in "triangle clique:4 path:4 star:4 cycle:5 group sum".split(' ') {
            let mut tally = tally(&graph, pattern, tau);
            let anchors = graph.backend().scope(&Query::for_contacts(tau)).unwrap().anchors().len();
            tally.keep_to(anchors - 100..anchors);
            for _ in 0..30 {
                let before = tally.work;
                tally.step().unwrap();
                assert!(tally.work - before < 3 * STEP, "{} for {pattern}", tally.work - before);
            }
        }
    }
}

/// A sort in one call would leave few steps between the first pass and the answer.
#[test]
fn rankings_and_totals_pause_while_they_sort() {
    let graph = stadium(600);
    let pairs = Query::for_contacts(100.0).pattern(Pattern::Edge);
    let mut top = Top::new(graph.backend(), &pairs, 100).unwrap();
    let mut sorting_steps = 0;
    while !top.step().unwrap() {
        sorting_steps += usize::from(top.progress() > 0.5);
    }
    assert!(sorting_steps > 1, "{sorting_steps} steps");
    assert_eq!(top.results().unwrap().len(), 100);

    let mut task = graph.begin_totals(&pairs, &TotalsOptions::new()).unwrap();
    let mut sorting_steps = 0;
    while !task.step().unwrap() {
        sorting_steps += usize::from(task.progress() == 1.0);
    }
    assert!(sorting_steps > 50, "{sorting_steps} steps");
    let totals = task.finish().unwrap();
    assert_eq!(totals.len(), 600 * 599 / 2);
    let ranks = Vec::from_iter(totals.iter().map(|total| (-total.total, total.members)));
    assert!(ranks.is_sorted_by(|a, b| a < b));
}

/// Half of the fixes are from ten fast loggers, which roam among the slow ones that give the rest.
fn uneven(len: u32) -> Graph {
    let rng = &mut Rng::with_seed(7);
    let side = 3.0 * f64::from(len / 200).sqrt();
    let mut fixes = Vec::new();
    for entity in 0..10 {
        let phase = 6.0 * rng.f64();
        fixes.extend((0..len / 20).map(|fix| {
            let time = f64::from(fix) * 1e6 / f64::from(len / 20);
            let waves = [(time * 1e-4 + phase).sin(), (time * 1.3e-4 + 2.0 * phase).cos()];
            Fix { entity, time, position: waves.map(|wave| side * (1.0 + wave) / 2.0).into() }
        }));
    }
    for entity in 10..10 + len / 200 {
        let home = [side * rng.f64(), side * rng.f64()];
        fixes.extend((0..100).map(|fix| {
            let time = (f64::from(fix) + 0.9 * rng.f64()) * 1e4;
            Fix { entity, time, position: home.map(|x| x + rng.f64()).into() }
        }));
    }
    Journeys { fixes, metric: Metric::Euclidean, max_gap: 30_000.0 }.graph()
}

#[test]
fn ten_times_the_fixes_at_uneven_rates_are_ten_times_the_work() {
    let [small, large] =
        [20_000, 200_000].map(|len| preparing_steps(&uneven(len), edges(1.0, 10.0)));
    assert!(small > 5 && large < 13 * small, "{small} and {large} steps");
}

#[test]
fn a_convoy_on_long_legs_is_little_more_work_at_a_small_radius() {
    let graph = convoy(7, 40, 49, 1e-5).graph();
    let [wide, narrow] = [10_000.0, 1.0].map(|radius| preparing_steps(&graph, edges(radius, 0.0)));
    assert!(wide > 3 && narrow < 10 * wide, "{wide} and {narrow} steps");
}

#[test]
fn unrelated_long_legs_are_not_all_tried_against_each_other() {
    let steps =
        |entities| preparing_steps(&unrelated_flights(entities, 6).graph(), edges(1.0, 0.0));
    let [small, large] = [200, 800].map(steps);
    assert!(small > 5 && large < 10 * small, "{small} and {large} steps");
}

#[test]
fn no_step_lists_the_groups_twice() {
    let graph = walks(&mut Rng::with_seed(2), 60, 120, 6).graph();
    let options = ViewOptions::new(2.1).pattern(Pattern::Group(3));
    for step in [Update::new().eps(0.3), Update::new().bridge(3.0), Update::new().radius(2.2)] {
        let mut view = graph.view(options).unwrap();
        view.update(Update::new().tau(2.0)).unwrap();
        let mut fresh = graph.view(options).unwrap();
        let afresh = work_of(&mut fresh, step.tau(2.0));
        // Both then have the exact contacts at hand, and both have to build their graph.
        graph.count(&step.applied_to(edges(2.1, 2.0)).window(0.0, 1.0)).unwrap();
        let work = work_of(&mut view, step);
        assert_eq!(view.len(), fresh.len());
        assert!(2 * work < 3 * afresh, "{work} steps, and {afresh} afresh, for {step:?}");
    }
}
