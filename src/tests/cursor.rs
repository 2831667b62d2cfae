//! A finder cannot be called out of order.

use super::graph_of;
use crate::Query;
use crate::engine::{Band, Cursor, Depth, Walk};

fn opened() -> Cursor {
    let scope = graph_of(&[([0.0], 0.0, 5.0); 3]).backend().scope(&Query::new(1.0, 0.0)).unwrap();
    let mut cursor = Cursor::new(&*scope, Depth::exactly(2.0));
    assert_eq!(Walk::only(&scope, vec![2]).next(&mut [&mut cursor]), Ok(Some(2)));
    cursor
}

#[test]
#[should_panic(expected = "out of order")]
fn a_closed_anchor_gives_nothing_more() {
    let mut cursor = opened();
    assert_eq!(cursor.close(2.0).unwrap().deactivation, 5.0);
    cursor.select(Band::from(2.0));
}

#[test]
#[should_panic(expected = "out of order")]
fn results_are_selected_before_they_are_counted() {
    _ = opened().tally(&[2.0], &mut [0]);
}

#[test]
#[should_panic(expected = "deeper than what was gathered")]
fn a_band_lies_within_what_was_gathered() {
    opened().select(Band::from(1.0));
}
