//! One test for each place where the paper's pseudo-code, followed to the letter, goes wrong.
//! They are numbered as in `docs/paper.md`.

use super::{check, graph_of, listed, points_of};
use crate::geometry::TreeKind;
use crate::{Graph, Metric, Pattern, Query, Update, ViewOptions};

fn members(graph: &Graph, query: Query) -> Vec<Vec<u32>> {
    listed(graph, &query).into_values().map(|found| found.members).collect()
}

#[check]
fn c1_equal_starts_report_a_triangle_once_with_the_last_row_as_anchor() {
    assert_eq!(members(&graph_of(&[([0.0], 0.0, 5.0); 3]), Query::new(1.0, 1.0)), [[2, 0, 1]]);
}

#[check]
fn c2_an_anchor_that_ends_first_brings_all_its_triangles_at_its_own_length() {
    let graph = graph_of(&[([0.0], 0.0, 100.0), ([0.0], 0.0, 90.0), ([0.0], 10.0, 15.0)]);
    let mut view = graph.view(ViewOptions::new(1.0)).unwrap();
    assert!(view.update(Update::new().tau(50.0)).unwrap().added.is_empty());
    assert!(view.woken_rows(5.1).is_empty());
    assert_eq!(view.update(Update::new().tau(5.0)).unwrap().added.durabilities(), [5.0]);
}

#[check]
fn c3_a_threshold_skips_elders_that_close_nothing_and_pairs_have_one_order() {
    // The elders of row 3 are not in order of end, and row 1 closes no triangle.
    let rows = [
        ([0.5, 0.5], 0.0, 4.0),
        ([-1.0, -1.0], 0.0, 7.0),
        ([1.0, 1.0], 0.0, 9.0),
        ([0.0, 0.0], 1.0, 20.0),
    ];
    let graph = Graph::new(points_of(&rows), Metric::Chebyshev).unwrap();
    let mut view = graph.view(ViewOptions::new(1.0)).unwrap();
    view.update(Update::new().tau(10.0)).unwrap();
    assert_eq!((view.woken_rows(3.1), view.woken_rows(3.0)), (vec![], vec![3]));
    assert_eq!(view.update(Update::new().tau(0.0)).unwrap().added.members(), [3, 2, 0]);
}

#[check]
fn c3_a_union_is_cut_to_the_time_that_both_of_the_pair_share() {
    let graph = graph_of(&[([0.0], 0.0, 10.0), ([0.0], 6.0, 20.0), ([0.0], -5.0, 30.0)]);
    let found = listed(&graph, &Query::new(0.0, 1.0).pattern(Pattern::Union));
    assert!(found.len() == 3 && found.values().all(|pair| pair.durability == 4.0));
}

#[check]
fn c4_a_brief_pair_can_score_through_witnesses_that_are_younger_and_briefer() {
    let mut rows = vec![([0.0], 0.0, 4.0), ([0.0], 0.0, 4.0)];
    rows.extend([[0.0, 2.0], [1.0, 3.0], [2.0, 4.0]].map(|[start, end]| ([0.0], start, end)));
    for (pattern, tau) in [(Pattern::Sum, 6.0), (Pattern::Union, 4.0), (Pattern::UnionBest(2), 4.0)]
    {
        assert_eq!(members(&graph_of(&rows), Query::new(0.0, tau).pattern(pattern)), [[1, 0]]);
    }
}

#[check]
fn c5_a_clique_takes_several_members_from_one_cell() {
    let rows = Vec::from_iter((0..200).map(|row| ([f64::from(row % 2)], 0.0, 1.0)));
    let query = Query::new(1.0, 1.0).pattern(Pattern::Clique(5)).eps(0.5);
    assert_eq!(graph_of(&rows).count(&query), Ok(200 * 199 * 198 * 197 * 196 / 120));
}

#[check]
fn c6_paths_and_stars_reach_beyond_the_radius_of_their_anchor() {
    let line = graph_of(&[0.0, 1.0, 2.0, 3.0, 4.0].map(|x| ([x], x, 9.0)));
    assert_eq!(members(&line, Query::new(1.0, 1.0).pattern(Pattern::Path(5))), [[0, 1, 2, 3, 4]]);
    // The anchor is a leaf, two radii from another, and the star has just four points.
    let cross =
        graph_of(&[[-1.0, 0.0], [0.0, 0.0], [0.0, 1.0], [1.0, 0.0]].map(|at| (at, at[0], 9.0)));
    assert_eq!(members(&cross, Query::new(1.0, 1.0).pattern(Pattern::Star(4))), [[1, 0, 2, 3]]);
    for pattern in [Pattern::Path(4), Pattern::Star(4)] {
        assert_eq!(
            graph_of(&[([0.0], 0.0, 1.0); 4]).count(&Query::new(1.0, 1.0).pattern(pattern)),
            Ok(1)
        );
    }
}

#[check]
fn c7_coincident_points_and_an_unbounded_spread_need_no_deep_recursion() {
    let rows = Vec::from_iter((0..3600).map(|row| ([2_f64.powi(row / 2 - 900)], 0.0, 1.0)));
    for tree in [TreeKind::Boxes, TreeKind::Cover] {
        let graph = Graph::with_tree(points_of(&rows), Metric::Euclidean, tree).unwrap();
        assert_eq!(graph.count(&Query::new(0.0, 1.0).pattern(Pattern::Edge)), Ok(1800));
    }
}

#[check]
fn c8_approximate_adjacency_depends_on_neither_tau_nor_the_anchor() {
    // Row 2 brings the cell of row 1 within reach of row 0, and is itself never durable.
    for starts in [[0.0, 1.0], [1.0, 0.0]] {
        let graph =
            graph_of(&[([0.0], starts[0], 9.0), ([1.01], starts[1], 9.0), ([0.99], 50.0, 50.0)]);
        for tau in [0.0, 8.0] {
            let found = listed(&graph, &Query::new(1.0, tau).pattern(Pattern::Edge).eps(0.1));
            assert!(found.len() == 1 && !found[&vec![0, 1]].exact);
        }
    }
}
