//! Work follows the output. These count steps, never time.

use fastrand::Rng;

use super::brute_contacts::ContactList;
use super::{check, contacts, graph_of, points_of};
use crate::engine::{Job, Slider};
use crate::sinks::{Tally, Top};
use crate::{Graph, Metric, Pattern, Query, Update, View, ViewOptions};

/// Pairs that make no triangle along a line, with a triple at every `len / 8`.
fn mostly_barren(len: u32) -> Graph {
    let mut rows = Vec::new();
    for place in 0..len {
        let size = if place % (len / 8) == 0 { 3 } else { 2 };
        let end = 10.0 + f64::from(place % 1000) / 1000.0;
        rows.extend((0..size).map(|_| ([f64::from(place) * 2.0, 0.0], 0.0, end)));
    }
    graph_of(&rows)
}

#[check]
fn the_delay_between_results_does_not_grow_with_the_anchors_that_have_none() {
    let longest_delay = |graph: Graph, results: usize| {
        let mut listing = graph.list(&Query::new(1.0, 5.0)).unwrap();
        listing.batch_size = 1;
        let mut times = Vec::new();
        while listing.next().is_some() {
            times.push(listing.work());
        }
        assert_eq!(times.len(), results);
        times.push(listing.work());
        times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap()
    };
    // The listing's pace of 64 anchors for each result, at a few dozen steps each.
    const MOST: u64 = 64 * 40;
    assert!(longest_delay(mostly_barren(80_000), 8) < MOST);
    // Many results, then a long run of anchors with none, and then many more.
    let [small, large] = [2000, 80_000].map(|len: u32| {
        let size = |place: u32| if place < len / 4 || place >= 3 * len / 4 { 3 } else { 2 };
        let rows =
            (0..len).flat_map(|place| vec![([f64::from(place) * 2.0], 0.0, 9.0); size(place)]);
        longest_delay(graph_of(&Vec::from_iter(rows)), len as usize / 2)
    });
    assert!(large < 2 * small && large < MOST, "delays of {small} and {large}");
}

#[check]
fn a_step_of_tau_wakes_only_the_anchors_that_change() {
    let mut view = mostly_barren(80_000).view(ViewOptions::new(1.0)).unwrap();
    view.update(Update::new().tau(20.0)).unwrap();
    for (tau, changes) in [(10.5, 0), (10.0, 8), (1.0, 0), (10.5, 8)] {
        let mut transition = view.begin(Update::new().tau(tau)).unwrap();
        transition.run().unwrap();
        assert!(transition.work() <= 200 * changes, "{} steps at {tau}", transition.work());
        let delta = view.commit(transition).unwrap();
        assert_eq!((delta.added.len() + delta.removed.len()) as u64, changes);
    }
}

/// Makes an update, and gives its work.
pub fn work_of(view: &mut View, update: Update) -> u64 {
    let mut transition = view.begin(update).unwrap();
    transition.run().unwrap();
    let work = transition.work();
    view.commit(transition).unwrap();
    work
}

#[check]
fn after_one_pass_a_step_of_eps_or_the_radius_costs_only_what_it_changes() {
    let mut rows: Vec<_> = (0..50_000).map(|row| ([f64::from(row) * 0.7], 0.0, 1.0)).collect();
    rows.extend([-10.0, -8.99, -9.01].map(|x| ([x], 0.0, 1.0)));
    let graph = graph_of(&rows);
    for pattern in ["triangle", "edge", "path:3", "star:3", "cycle:3", "sum", "union:2"] {
        for (slider, there, back) in [
            (Slider::Eps, Update::new().eps(0.1), Update::new().eps(0.0)),
            (Slider::Radius, Update::new().radius(1.02), Update::new().radius(1.0)),
        ] {
            let mut view =
                graph.view(ViewOptions::new(1.0).pattern(pattern.parse().unwrap())).unwrap();
            view.update(Update::new().tau(1.0)).unwrap();
            let mut rehearsal = view.rehearse(Some(slider)).unwrap();
            rehearsal.run().unwrap();
            view.commit(rehearsal).unwrap();
            for update in [there, back, there] {
                let work = work_of(&mut view, update);
                assert!(work < 1000, "{work} steps for {pattern}, {update:?}");
                let query =
                    update.applied_to(Query::new(1.0, 1.0).pattern(pattern.parse().unwrap()));
                assert_eq!(Ok(view.len() as u128), graph.count(&query));
            }
        }
    }
}

/// Points like the benchmark's `crowd`, in a square of this side.
fn crowd(len: u32, side: f64) -> Graph {
    let rng = &mut Rng::with_seed(1);
    let mut row = || {
        let start = f64::from(rng.u32(..1000));
        ([rng.f64() * side, rng.f64() * side], start, start + f64::from(rng.u32(..1000)))
    };
    graph_of(&(0..len).map(|_| row()).collect::<Vec<_>>())
}

#[check]
fn a_first_step_that_changes_most_groups_does_not_finish_its_pass() {
    let graph = crowd(20_000, 40.0);
    let options = ViewOptions::new(1.0).pattern(Pattern::Group(3));
    for step in [Update::new().radius(1.03), Update::new().eps(0.1)] {
        let [mut moved, mut passed] = [(); 2].map(|()| graph.view(options).unwrap());
        moved.update(Update::new().tau(200.0)).unwrap();
        passed.update(Update::new().tau(200.0)).unwrap();
        let slider = if step.eps.is_some() { Slider::Eps } else { Slider::Radius };
        let mut pass = passed.rehearse(Some(slider)).unwrap();
        pass.run().unwrap();
        let pass_work = pass.work();
        passed.commit(pass).unwrap();
        let [first, later] = [&mut moved, &mut passed].map(|view| work_of(view, step));
        assert_eq!(moved.len(), passed.len());
        assert!(first < later + pass_work / 4, "{first} and {later} steps, and {pass_work} a pass");
    }
}

#[check]
fn a_long_move_of_cliques_lists_them_once() {
    let graph = crowd(20_000, 40.0);
    for pattern in [Pattern::Edge, Pattern::Triangle, Pattern::Clique(4)] {
        for step in [Update::new().radius(1.1), Update::new().eps(0.5)] {
            let mut view = graph.view(ViewOptions::new(1.0).pattern(pattern)).unwrap();
            view.update(Update::new().tau(200.0)).unwrap();
            let query = step.applied_to(Query::new(1.0, 200.0).pattern(pattern));
            let mut listing = graph.list(&query).unwrap();
            let results: usize = listing.by_ref().map(|batch| batch.unwrap().len()).sum();
            let work = work_of(&mut view, step);
            assert_eq!(view.len(), results);
            // Each result is also tested, and may be copied.
            let once = listing.work() + (5 * pattern.arity() * results) as u64;
            assert!(
                work < once + once / 10,
                "{work} steps for {pattern}, and {once} for one listing"
            );
        }
    }
}

/// The work of a count in a crowd, and the count.
fn crowd_work(len: u32, pattern: &str, eps: f64) -> (f64, f64) {
    let query = Query::new(1.0, 200.0).pattern(pattern.parse().unwrap()).eps(eps);
    let mut tally = Tally::new(crowd(len, 3.0).backend(), &query, &[query.tau]).unwrap();
    tally.run().unwrap();
    (tally.work as f64, tally.counts().unwrap()[0] as f64)
}

fn work_for_a_result(len: u32, pattern: &str, eps: f64) -> f64 {
    let (work, count) = crowd_work(len, pattern, eps);
    work / count
}

#[check]
fn a_result_costs_little_more_with_eps_than_without() {
    for pattern in ["star:4", "sum", "union:3"] {
        let [exact, loose] = [0.0, 0.5].map(|eps| work_for_a_result(600, pattern, eps));
        assert!(loose < 1.5 * exact, "{exact} and {loose} steps for {pattern}");
    }
}

#[check]
fn a_union_costs_no_more_for_having_more_witnesses() {
    for pattern in ["union", "union:3", "union-greedy:3"] {
        let [small, large] = [1000, 4000].map(|len| work_for_a_result(len, pattern, 0.5));
        assert!(large < 1.2 * small, "{small} and {large} steps for {pattern}");
    }
}

#[check]
fn eps_is_advised_only_where_it_saves_work() {
    for (len, side, pattern, helps) in [
        (12_000, 3.0, Pattern::Triangle, true),
        (12_000, 30.0, Pattern::Triangle, false),
        (300, 3.0, Pattern::Triangle, false),
        (300, 1.0, Pattern::Path(3), false),
    ] {
        let graph = crowd(len, side);
        let query = Query::new(1.0, 200.0).pattern(pattern);
        let [exact, loose] = [0.0, 0.5].map(|eps| {
            let mut tally = Tally::new(graph.backend(), &query.eps(eps), &[query.tau]).unwrap();
            tally.run().unwrap();
            tally.work
        });
        assert_eq!(2 * loose < exact, helps, "{exact} and {loose} steps");
        assert_eq!(crate::points::eps_would_help(&graph.index().unwrap(), &query), Ok(helps));
    }
}

#[check]
fn paths_of_three_are_counted_without_being_found() {
    // Finding one takes nine steps, and testing a pair for a popcount takes one.
    let (for_paths, paths) = crowd_work(2000, "path:3", 0.0);
    assert!(for_paths < 2.0 * paths, "{for_paths} steps for {paths}");
}

fn counting_work(len: u32, side: f64, eps: f64) -> u64 {
    let graph = crowd(len, side);
    let mut tally = Tally::new(graph.backend(), &Query::new(1.0, 0.0).eps(eps), &[100.0]).unwrap();
    tally.run().unwrap();
    assert!((tally.progress() - 1.0).abs() < 1e-9);
    assert!(tally.counts().unwrap()[0] > u128::from(len).pow(3) / 10_000);
    tally.work
}

/// Ten times the points give a thousand times the triangles.
#[check]
fn counting_a_crowd_does_not_follow_the_answer() {
    for (side, eps) in [(2.0, 1.0), (0.0, 0.0), (0.7, 0.0)] {
        let (small, large) = (counting_work(3000, side, eps), counting_work(30_000, side, eps));
        assert!(large < 13 * small, "{small} and {large} steps at side {side}");
    }
}

#[check]
fn the_first_batch_of_a_huge_answer_comes_after_linear_work() {
    let rows: Vec<_> = (0..20_000).map(|_| ([0.0], 0.0, 1.0)).collect();
    let mut listing = graph_of(&rows).list(&Query::new(1.0, 1.0)).unwrap();
    assert!(listing.next().unwrap().unwrap().len() < 20_000);
    assert!(listing.work() < 1000 * 20_000, "{} steps", listing.work());
}

#[check]
fn top_does_not_list_the_rest_even_when_all_are_tied() {
    for (pattern, is_tied) in [("triangle", true), ("triangle", false), ("clique:6", true)] {
        let end = |row| if is_tied { 1.0 } else { f64::from(row + 1) };
        let graph = graph_of(&Vec::from_iter((0..20_000).map(|row| ([0.0], 0.0, end(row)))));
        let query = Query::new(1.0, 1.0).pattern(pattern.parse().unwrap());
        let mut top = Top::new(graph.backend(), &query, 10).unwrap();
        top.run().unwrap();
        assert!(top.work() < 2000 * 20_000, "{} steps for {pattern}", top.work());
        assert_eq!(top.results().unwrap().len(), 10);
    }
}

/// Short-lived points on two sides of a corner, and long-lived ones that only the corner reaches.
#[check]
fn chebyshev_work_is_near_points_plus_output() {
    let work = |len: u32| {
        let (rng, long) = (&mut Rng::with_seed(1), 2 * len.isqrt());
        let mut rows = Vec::from_iter(
            (0..long).map(|_| ([0.95 + rng.f64() / 100.0, 0.95 + rng.f64() / 100.0], -1.0, 1e9)),
        );
        for row in 0..len {
            let position = if row % 2 == 0 { [0.0, -0.1] } else { [-0.1, 0.0] };
            rows.push((
                position.map(|x| x - rng.f64() / 100.0),
                f64::from(row),
                f64::from(row) + 0.5,
            ));
        }
        let graph = Graph::new(points_of(&rows), Metric::Chebyshev).unwrap();
        let mut view = graph.view(ViewOptions::new(1.0).pattern(Pattern::Edge)).unwrap();
        let mut transition = view.begin(Update::new().tau(0.25)).unwrap();
        transition.run().unwrap();
        let work = transition.work();
        assert_eq!(view.commit(transition).unwrap().added.len() as u32, long * (long - 1) / 2);
        work
    };
    // Both are past the size at which the range tree takes over. Without it the ratio is over 6.
    let (small, large) = (work(100_000), work(400_000));
    assert!(large < 5 * small, "{small} and {large} steps");
}

#[check]
fn a_step_of_the_bridge_does_not_follow_the_contacts_that_it_leaves_alone() {
    let step_work = |trios: u32| {
        let mut list = ContactList { entities: 3 * trios, ..ContactList::default() };
        for trio in 0..trios {
            let [a, b, c] = [0, 1, 2].map(|member| 3 * trio + member);
            list.add(a, b, [0.0, 1e6]);
            list.add(a, c, [0.0, 1e6]);
            list.add(b, c, [0.0, 10.0]);
            list.add(b, c, [11.0 + f64::from(trio), 1e6]);
        }
        let mut view = contacts::graph_of(&list).view(ViewOptions::for_contacts()).unwrap();
        view.update(Update::new().tau(1.0)).unwrap();
        // The gaps are ranked once, for all the steps.
        let mut rehearsal = view.rehearse(Some(Slider::Bridge)).unwrap();
        rehearsal.run().unwrap();
        view.commit(rehearsal).unwrap();
        let mut step = view.begin(Update::new().bridge(5.0)).unwrap();
        step.run().unwrap();
        let work = step.work();
        assert_eq!(view.commit(step).unwrap().added.len(), 5);
        work
    };
    assert_eq!(step_work(100), step_work(10_000));
}
