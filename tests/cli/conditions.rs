//! Attributes and conditions.

use std::fs;

use super::{answer, run};

/// Three boats lie together until 10. Then the tug and the barge move off, side by side.
const BOATS: &str = "id,t,x,y,type
a,0,0,0,Tug
a,10,0,0,
a,20,10,0,
b,0,0,1,Barge
b,10,0,1,Barge
b,20,10,1,Barge
c,0,1,0,Ferry
c,10,1,0,Ferry
c,20,1,0,Ferry
";
const PUPILS: &str = "source,target,start,end,class_a,class_b,room
a,b,0,5,1A,1A,hall
b,c,0,5,1A,2B,yard
c,d,0,5,2B,2B,yard
";
const PAIRS: &str = "list - --pattern edge --tau 5";

/// The pairs, such as "ab", in order.
fn pairs(flags: &str, file: &str) -> Vec<String> {
    let name = |line: &str| {
        let mut ids = Vec::from_iter(line.split(',').take(2));
        ids.sort();
        ids.concat()
    };
    let listed = answer(&format!("{PAIRS} {flags}"), file);
    let mut pairs = Vec::from_iter(listed.lines().skip(1).map(name));
    pairs.sort();
    pairs
}

#[test]
fn each_condition_has_its_flag() {
    for (flags, expected) in [
        ("", &["ab", "ac", "bc"][..]),
        ("--where type!=ferry", &["ab"]),
        ("--where type!=Ferry --where id=a,c", &[]),
        ("--area 0,0,5,0", &["ac"]),
        ("--min-speed 0.5", &["ab"]),
        ("--min-speed 1km/h --time-unit s --length-unit m", &["ab"]),
        ("--between type=Tug type=Barge,Ferry", &["ab", "ac"]),
        ("--with type=Ferry", &["ac", "bc"]),
    ] {
        assert_eq!(pairs(&format!("--radius 2 {flags}"), BOATS), expected, "{flags}");
    }
}

#[test]
fn a_contact_list_has_attributes_of_its_rows_and_of_its_entities() {
    assert_eq!(pairs("--where room=yard", PUPILS), ["bc", "cd"]);
    assert_eq!(pairs("--where class=1A", PUPILS), ["ab"]);
    assert_eq!(pairs("--between class=1A class=2B", PUPILS), ["bc"]);
    let bare = "0 1 2 1A 1A\n20 2 3 1A 2B\n40 3 4 2B 2B\n";
    assert_eq!(pairs("--hold 20 --attribute class=4,5 --with class=2B", bare), ["23", "34"]);
}

#[test]
fn other_files_give_attributes_and_areas() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path.display().to_string()
    };
    let flags = written("flags.csv", "flag,boat\nNO,c\nDK,b\nNO,a\n");
    assert_eq!(pairs(&format!("--radius 2 --entities {flags} --where flag=NO"), BOATS), ["ac"]);
    let ages = written("ages.csv", "id,age\na,7\nb,8\nc,9\nd,7\n");
    assert_eq!(pairs(&format!("--entities {ages} --where age>7"), PUPILS), ["bc"]);
    let polygon = |places: &str| format!(r#"{{"type": "Polygon", "coordinates": [[{places}]]}}"#);
    let quay = written("quay.json", &polygon("[0, 0], [0, 1], [-1, 0], [0, 0]"));
    assert_eq!(pairs(&format!("--radius 2 --area {quay}"), BOATS), ["ab"]);

    let twice = written("twice.csv", "id,flag\na,NO\nb,DK\na,SE\n");
    let open = written("open.json", &polygon("[0, 0], [0, 1], [-1, 0]"));
    for (flag, path, words) in [("--entities", twice, "\"a\" twice"), ("--area", open, "is open")] {
        let refused = run(&format!("{PAIRS} --radius 2 {flag}"), &[&path], BOATS);
        assert!(refused.code != 0 && refused.err.contains(words), "{}", refused.err);
    }
}

#[test]
fn a_test_that_nothing_passes_names_the_commonest_values() {
    let listed = run(&format!("{PAIRS} --radius 2 --where type=Tugboat"), &[], BOATS);
    assert_eq!((listed.code, listed.out.lines().count()), (0, 1));
    assert!(listed.err.contains(r#"values are "Barge", "Ferry", "Tug""#), "{}", listed.err);
}

#[test]
fn a_condition_that_makes_no_sense_is_bad_usage() {
    for (flags, file, words) in [
        ("--radius 2 --where kind=Tug", BOATS, r#"no attribute "kind"; use "id", "type""#),
        ("--radius 2 --where type", BOATS, "has no operator"),
        ("--radius 2 --area 1,2,3", BOATS, "write four numbers"),
        ("--radius 2 --min-speed 3 --max-speed 2", BOATS, "above the greatest"),
        ("--radius 2 --min-speed 2kn", BOATS, "unit"),
        ("--min-speed 1", PUPILS, "do not move"),
        ("--area 0,0,1,1", PUPILS, "two coordinates"),
        ("--with room=yard", PUPILS, "not of their entities"),
    ] {
        let refused = run(&format!("{PAIRS} {flags}"), &[], file);
        assert!(refused.code == 2 && refused.err.contains(words), "{flags}: {}", refused.err);
    }
}
