//! The exports of totals and descriptions: their units, their rounding and their refusals.

use serde_json::{Value, json};

use super::{answer, run};

/// Two-hourly fixes of one that walks past another. They are within 10 m for 20/7 hours.
const PASSING: &str = "id,time,x,y,role
walker,2024-03-01 22:00,0,0,=guest
walker,2024-03-02 00:00,14,0,
walker,2024-03-02 02:00,28,0,
post,2024-03-01 22:00,15,0,
post,2024-03-02 00:00,15,0,host
post,2024-03-02 02:00,15,0,host
";
const NEAR: &str = "- --radius 10m --length-unit m";

#[test]
fn totals_name_their_unit_and_are_as_fine_as_the_fixes() {
    assert_eq!(
        answer(&format!("totals {NEAR} --per 1d --with-attributes role"), PASSING),
        "id1,id2,role1,role2,period,meetings,total_h,longest_h,first,last,observed_h,share
walker,post,'=guest,host,2024-03-02,1,1.57,1.57,2024-03-02,2024-03-02T01:34:00Z,2,0.7857
walker,post,'=guest,host,2024-03-01,1,1.29,1.29,2024-03-01T22:43:00Z,2024-03-02,2,0.6429
"
    );
    let local = "--per 1d --origin 2020-12-03T00:00-05:00 --unit min --format jsonl";
    let row: Value =
        serde_json::from_str(&answer(&format!("totals {NEAR} {local}"), PASSING)).unwrap();
    assert_eq!([&row["period"], &row["total_min"]], [&json!("2024-03-01T05:00:00Z"), &json!(171)]);
}

#[test]
fn the_older_exports_are_rounded_only_when_asked() {
    let list = |flags| answer(&format!("list {NEAR} --pattern edge --tau 1h {flags}"), PASSING);
    let plain = list("");
    assert!(plain.starts_with("id1,id2,start,end,durability,exact\n"), "{plain}");
    assert!(plain.contains(",2.857142857"), "{plain}");
    assert_eq!(
        list("--tidy"),
        "id1,id2,start,end,durability_h,exact
walker,post,2024-03-01T22:43:00Z,2024-03-02T01:34:00Z,2.86,true
"
    );
    let row: Value = serde_json::from_str(&list("--describe --format jsonl")).unwrap();
    assert_eq!(row["closest_at"], "2024-03-02T00:09:00Z");
    assert_eq!([&row["closest_m"], &row["x"], &row["travelled_m"]], [0, 15, 0]);
}

#[test]
fn a_graph_has_one_weighted_edge_for_a_pair_in_all_its_periods() {
    for flags in ["", "--per 1h", "--by role"] {
        let graph = answer(&format!("totals {NEAR} --format graphml {flags}"), PASSING);
        assert_eq!(graph.matches("<edge ").count(), 1, "{graph}");
        assert_eq!(graph.matches("<node ").count(), 2, "{graph}");
        assert!(graph.contains(r#"<data key="weight">2.86</data>"#), "{graph}");
        assert!(graph.ends_with("</graphml>\n"), "{graph}");
    }
}

#[test]
fn no_totals_leave_a_header() {
    for (flags, header) in [("", "id1,id2,meet"), ("--pattern herd", "group,size,id,meet")] {
        let found = answer(&format!("totals {NEAR} --at-least 1d --shuffles 9 {flags}"), PASSING);
        assert!(found.starts_with(header) && found.ends_with(",share,expected,p\n"), "{found}");
        assert_eq!(found.lines().count(), 1);
    }
}

/// `tests/api/totals.test.js` expects the same of WebAssembly.
#[test]
fn one_seed_gives_one_answer_on_any_number_of_threads() {
    let tugs = "www/public/data/evening.csv --where type=Tug --min-speed 1kn --max-gap 10min";
    let [one, three] = [1, 3].map(|threads| {
        let flags = format!("--radius 300m --shuffles 19 --seed 5 --threads {threads}");
        answer(&format!("totals {tugs} {flags}"), "")
    });
    assert_eq!(one, three);
    assert!(one.lines().nth(1).unwrap().ends_with(",0.008833,0.05"), "{one}");
}

#[test]
fn bad_flags_are_refused_with_their_cause() {
    for (flags, cause) in [
        ("--per 0", "per is 0"),
        ("--per 1", "needs a unit"),
        ("--per 1ms", "per is 1ms, which makes more than the limit"),
        ("--origin 2024-01-01", "--per"),
        ("--at-least -1h", "at-least"),
        ("--seed 1", "--shuffles"),
        ("--shuffles 9 --shift 1d", "no shuffle would move any"),
        ("--pattern sum", "scores"),
        ("--by rank", "\"rank\"; use \"id\", \"role\""),
        ("--by role --pattern triangle", "totals of pairs"),
        ("--with-attributes rank", "\"rank\""),
        ("--format geojson", "csv, jsonl or graphml"),
        ("--format graphml --pattern herd", "totals of pairs"),
        ("--format graphml --per 1h --shuffles 9", "leave out per"),
        ("--unit km", "unknown unit of time \"km\""),
    ] {
        let found = run(&format!("totals {NEAR} {flags}"), &[], PASSING);
        assert!(found.code > 0 && found.out.is_empty(), "{flags}: {}", found.out);
        assert!(found.err.contains(cause), "{flags}: {}", found.err);
    }
}
