//! Visits to named places.

use super::{answer, run};

const STAYS: &str = "patient,ward,start,end
ann,east,0,9
bo,east,2,12
cy,west,0,5
cy,east,5,20
di,west,1,4
";

#[test]
fn those_at_one_place_at_once_meet() {
    let listed = answer("top - --tau 3 --pattern edge", STAYS);
    let rows = "ann,bo,2,9,7,true\nbo,cy,5,12,7,true\nann,cy,5,9,4,true\ncy,di,1,4,3,true\n";
    assert_eq!(listed, format!("id1,id2,start,end,durability,exact\n{rows}"));
    assert_eq!(answer("spectrum - --tau 4,5", STAYS), "tau,count\n4,1\n5,0\n");
    assert_eq!(answer("count - --tau 0 --pattern herd:2", STAYS), "4\n");
    assert_eq!(answer("count - --tau 0 --pattern edge --where ward=west", STAYS), "1\n");
}

#[test]
fn an_entity_lives_from_its_first_visit_to_its_last() {
    let counts = answer("list - --tau 4 --format counts", STAYS);
    let rows = "ann,ann,0,9,1\nbo,bo,2,12,1\ncy,cy,0,20,1\ndi,di,1,4,0\n";
    assert_eq!(counts, format!("id,name,start,end,patterns\n{rows}"));
}

#[test]
fn reads_at_a_named_place_last_their_hold() {
    let reads = "time,bird,perch\n0,a,oak\n4,b,oak\n4,c,elm\n";
    assert!(run("count - --tau 1", &[], reads).err.contains("--place"));
    let listed = answer("list - --place perch --hold 10 --tau 1 --pattern edge", reads);
    assert!(listed.ends_with("exact\na,b,4,10,6,true\n"), "{listed}");
}

#[test]
fn two_places_at_once_are_noted_and_a_crowded_place_is_refused_by_name() {
    let noted = run("count - --tau 0 --pattern edge", &[], format!("{STAYS}di,east,3,4\n"));
    assert_eq!(noted.out, "6\n");
    assert!(noted.err.contains(r#""di" is at "west" and at "east" at once"#), "{}", noted.err);

    let crowd = String::from_iter((0..15_000).map(|id| format!("p{id},lobby,0,9\n")));
    let refused = run("count - --tau 0", &[], format!("{STAYS}{crowd}"));
    assert!(refused.code == 1 && refused.err.contains(r#"at "lobby""#), "{}", refused.err);
}

#[test]
fn visits_take_no_radius_and_inspect_names_their_place() {
    assert_eq!(run("count - --tau 1 --radius 1", &[], STAYS).code, 2);
    let report = answer("inspect -", STAYS);
    assert!(
        report.contains("kind      visits") && report.contains("place     \"ward\""),
        "{report}"
    );
}
