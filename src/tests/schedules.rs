//! The default gap, breaks, and the rounding of times beside a wild one.

use fastrand::Rng;

use super::check;
use crate::{Graph, Metric, NoteCode, Pattern, Query, Tracks};

/// Entities that stand at one spot, with fixes at these times.
fn standing(times: &[Vec<f64>]) -> Tracks {
    let ids = times.iter().enumerate().flat_map(|(id, own)| own.iter().map(move |_| id));
    let all = times.concat();
    Tracks::new(ids, all.clone(), vec![0.0; all.len()], 1, Metric::Euclidean).unwrap()
}

fn every(step: usize, from: usize, to: usize) -> Vec<f64> {
    (from..=to).step_by(step).map(|time| time as f64).collect()
}

/// Runs of fixes a unit apart, each so long, and one in each cycle.
fn bursts(length: usize, cycle: usize) -> Vec<f64> {
    (0..8).flat_map(|at| every(1, at * cycle, at * cycle + length)).collect()
}

fn is_unbroken(tracks: &Tracks, entity: usize) -> bool {
    tracks.stretches(entity).count() == 1
}

#[check]
fn a_slower_schedule_stays_present_through_jitter_and_missed_fixes() {
    let mut rng = Rng::with_seed(24);
    for step in [60, 300, 3600] {
        let mut slow = every(step, 0, 40 * step);
        slow.iter_mut().for_each(|time| *time += f64::from(rng.u32(..step as u32 / 10)));
        let mut counter = 0..;
        slow.retain(|_| counter.next().unwrap() % 7 != 3);
        assert!(is_unbroken(&standing(&[every(1, 0, 500), slow]), 1), "{step}");
    }
}

#[check]
fn bursts_a_time_at_anchor_and_a_slower_night_are_schedules() {
    assert!(is_unbroken(&standing(&[bursts(9, 600)]), 0));
    let anchored = [every(10, 0, 3000), every(180, 3180, 4800), every(10, 4810, 6000)].concat();
    assert!(is_unbroken(&standing(&[anchored]), 0));
    let by_night = [every(60, 0, 1200), every(1200, 2400, 9600)].concat();
    assert!(is_unbroken(&standing(&[every(1, 0, 500), by_night]), 1));
}

#[check]
fn working_hours_and_silences_at_random_leave_the_gap_as_it_is() {
    assert_eq!(standing(&[bursts(60, 120)]).max_gap, 5.0);
    let tracks = standing(&[every(1, 0, 500), vec![0.0, 10.0, 90.0, 120.0, 400.0, 450.0]]);
    assert_eq!(tracks.max_gap, 5.0);
    let graph = Graph::from_tracks(tracks).unwrap();
    let warning = graph.note_details().last().unwrap();
    assert_eq!(warning.code(), NoteCode::MostlyAbsent);
    assert!(warning.to_string().contains("\"1\" is absent"), "{warning}");
}

#[check]
fn a_break_holds_under_any_gap_and_is_no_schedule() {
    let tracks = standing(&[every(1, 0, 4), every(1, 0, 4)]).breaks(&[7]).unwrap();
    let tracks = tracks.max_gap(99.0).unwrap();
    assert_eq!(Vec::from_iter(tracks.stretches(1)), [[0.0, 1.0], [2.0, 4.0]]);
    assert!(is_unbroken(&tracks, 0) && tracks.breaks(&[10]).is_err());
    let firsts = Vec::from_iter((0..80).step_by(10));
    assert_eq!(standing(&[bursts(9, 600)]).breaks(&firsts).unwrap().max_gap, 5.0);
}

#[check]
fn a_wild_time_changes_no_meeting_of_the_others() {
    const NOW: f64 = 1.7e9;
    let mut rng = Rng::with_seed(25);
    let mut fixes = Vec::new();
    for (id, step) in (0..6).flat_map(|id| (0..40).map(move |step| (id, step))) {
        fixes.push((id, NOW + 10.0 * f64::from(step), f64::from(rng.u32(..700)) / 100.0));
    }
    let meetings = |wild: &[f64]| {
        let all = fixes.iter().copied().chain(wild.iter().map(|&time| (6, time, 0.0)));
        let (ids, (times, coords)): (Vec<_>, _) = all.map(|(id, time, x)| (id, (time, x))).unzip();
        let tracks = Tracks::new(ids, times, coords, 1, Metric::Euclidean).unwrap();
        let graph = Graph::from_tracks(tracks.max_gap(50.0).unwrap()).unwrap();
        let found = graph.top(&Query::new(1.0, 1.0).pattern(Pattern::Triangle), 9999).unwrap();
        [found.starts().to_vec(), found.ends().to_vec()]
    };
    let expected = meetings(&[]);
    assert!(expected[0].len() > 50);
    for wild in [&[1000.0 * NOW][..], &[0.0], &[1e18, 1e18 + 1024.0], &[0.0, 10.0]] {
        assert_eq!(meetings(wild), expected, "{wild:?}");
    }
}
