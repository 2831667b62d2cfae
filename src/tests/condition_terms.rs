//! The tests and the areas that conditions are made of.

use fastrand::Rng;

use super::check;
use crate::{Area, Test};

#[check]
fn a_test_compares_numbers_dates_and_text_each_in_its_own_way() {
    for (test, passing, failing) in [
        ("type=Tug,Cargo", &["tug", " CARGO "][..], &["", "Tugs", "NA"][..]),
        ("type != Tug", &["", "NA", "Cargo"], &["TUG"]),
        ("code=31,70..89", &["31", "31.0", "70", "8.9e1"], &["", "9", "89.5", "700", "seventy"]),
        ("code=-5..-1", &["-5", "-2.5"], &["0", "5"]),
        ("speed>=1", &["1", "10"], &["", "0.99", "fast"]),
        ("speed<1", &["-3", "0.99"], &["", "NaN", "1"]),
        ("name=\"Smith, \"\"J\"\"\",\"a..c\"", &["smith, \"j\"", "a..c"], &["Smith", "b"]),
        ("\"a=b\"=Édith", &["édith"], &["edith"]),
        ("day>2024-5-4", &["2024-10-01", "2024-05-04T00:00:01Z"], &["2024-05-04 01:00+02:00"]),
        ("id=12345678901234567", &["12345678901234567"], &["12345678901234568"]),
    ] {
        let parsed: Test = test.parse().unwrap();
        passing.iter().for_each(|value| assert!(parsed.passes(value), "{value} fails {test}"));
        failing.iter().for_each(|value| assert!(!parsed.passes(value), "{value} passes {test}"));
    }
}

#[check]
fn a_test_that_cannot_be_parsed_says_why() {
    for (test, cause) in [
        ("", "no operator"),
        ("type", "no operator"),
        ("=Tug", "names no column"),
        ("type=", "lacks a value"),
        ("type=Tug,", "lacks a value"),
        ("speed=>1", "unknown operator"),
        ("code=9..1", "ends before it starts"),
        ("code=1..z", "different sorts"),
        ("name=\"Smith", "not closed"),
    ] {
        let error = test.parse::<Test>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

fn ring([west, south, east, north]: [f64; 4]) -> Vec<[f64; 2]> {
    vec![[west, south], [east, south], [east, north], [west, north], [west, south]]
}

/// Each side of each triangle is tried in whole numbers.
#[check]
fn polygons_hold_what_is_inside_them_or_on_their_border() {
    let turn = |a: [i32; 2], b: [i32; 2], c: [i32; 2]| {
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    };
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let mut triangles = Vec::new();
        while triangles.len() < 3 {
            let [a, b, c] = [(); 3].map(|()| [rng.i32(0..8), rng.i32(0..8)]);
            if turn(a, b, c) != 0 {
                triangles.push([a, b, c, a]);
            }
        }
        // Tenths, as they are typed, on either side of 180°.
        let degrees = |[x, y]: [i32; 2]| {
            let tenths = 1796 + x;
            [if tenths > 1800 { tenths - 3600 } else { tenths }, y].map(|n| f64::from(n) / 10.0)
        };
        let polygons = triangles.iter().map(|corners| vec![corners.map(degrees).to_vec()]);
        let locator = Area::polygons(polygons.collect()).unwrap().locator(true).unwrap();
        for place in (0..64).map(|cell| [cell % 8, cell / 8]) {
            let holds = |corners: &[[i32; 2]; 4]| {
                let turns = [0, 1, 2].map(|side| turn(corners[side], corners[side + 1], place));
                turns.iter().all(|&turn| turn >= 0) || turns.iter().all(|&turn| turn <= 0)
            };
            let expected = triangles.iter().any(holds);
            assert_eq!(locator.contains(&degrees(place)), expected, "{place:?} in {triangles:?}");
        }
    }
}

#[check]
fn a_hole_is_outside_but_its_border_is_inside() {
    let lake = vec![ring([0.0, 0.0, 9.0, 9.0]), ring([3.0, 3.0, 6.0, 6.0])];
    let locator = Area::polygons(vec![lake]).unwrap().locator(false).unwrap();
    let places = [[1.0, 1.0], [3.0, 4.0], [4.0, 4.0], [10.0, 4.0]];
    assert_eq!(places.map(|place| locator.contains(&place)), [true, true, false, false]);
}

#[check]
fn a_box_may_cross_180_degrees() {
    let locator = Area::bounds(170.0, -10.0, -170.0, 10.0).unwrap().locator(true).unwrap();
    let lons = [170.0, 180.0, -180.0, -170.0, 190.0, 169.0, -169.0, 0.0];
    let expected = [true, true, true, true, true, false, false, false];
    assert_eq!(lons.map(|lon| locator.contains(&[lon, 10.0])), expected);
}

#[check]
fn an_open_or_empty_polygon_is_refused() {
    let square = ring([0.0, 0.0, 1.0, 1.0]);
    for (polygons, cause) in [
        (vec![], "empty polygon"),
        (vec![vec![]], "empty polygon"),
        (vec![vec![vec![]]], "is empty"),
        (vec![vec![vec![[0.0, 0.0]; 4]]], "is empty"),
        (vec![vec![square[..4].to_vec()]], "is open"),
        (vec![vec![square, ring([0.0, 0.0, f64::NAN, 1.0])]], "ring 2"),
    ] {
        let error = Area::polygons(polygons).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
