//! Tracks, contact lists and groups.

use serde_json::{Value, json};

use super::{answer, run};

/// Two boats go east along the equator and over 180°, past a buoy.
const BOATS: &str = "id,name,t,lon,lat
a,,0,179,0
a,Alder,20,-179,0
b,Birch,0,179,0
b,Birch,10,180,0
b,Birch,20,-179,0
c,Buoy,0,179.25,0
c,Buoy,20,179.25,0
";
const MEETINGS: &str = "source,target,start,end
a,b,0,10
a,c,0,10
b,c,0,4
b,c,6,10
d,a,20,30
";

fn geometry(flags: &str, file: &str) -> Value {
    let written = answer(&format!("top - -k 1 --format geojson {flags}"), file);
    serde_json::from_str::<Value>(&written).unwrap()["features"][0]["geometry"].take()
}

#[test]
fn a_result_on_tracks_is_the_way_that_its_members_went() {
    let over = json!([[[179.5, 0], [180, 0]], [[-180, 0], [-179.5, 0]]]);
    let ways = geometry("--radius 1km --tau 1 --pattern edge --window 5,15", BOATS);
    assert_eq!(ways["coordinates"], json!([over[0], over[1], over[0], over[1]]));
    let past = geometry("--radius 100km --tau 1 --window 0,5", BOATS);
    assert_eq!(past["geometries"][0]["coordinates"][0], json!([[179, 0], [179.5, 0]]));
    assert_eq!(past["geometries"][1], json!({"type": "Point", "coordinates": [179.25, 0]}));
}

#[test]
fn a_way_is_broken_where_its_member_was_absent() {
    let rows = ["a", "b"].map(|id| [0, 1, 8, 9].map(|t| format!("{id},{t},{t},0\n")).concat());
    let flags = "--radius 1km --tau 9 --pattern edge --max-gap 2 --bridge 7";
    let ways = geometry(flags, &format!("id,t,lon,lat\n{}", rows.concat()));
    let [first, last] = [json!([[0, 0], [1, 0]]), json!([[8, 0], [9, 0]])];
    assert_eq!(ways["coordinates"], json!([first, last, first, last]));
}

#[test]
fn entities_go_by_their_ids_and_first_names() {
    let counts = answer("list - --radius 1km --tau 20 --pattern edge --format counts", BOATS);
    assert_eq!(
        counts,
        "id,name,start,end,patterns\na,Alder,0,20,1\nb,Birch,0,20,1\nc,Buoy,0,20,0\n"
    );
    let named = answer("list - --radius 1km --tau 20 --pattern group:2 --with-names", BOATS);
    let mut lines = Vec::from_iter(named.lines());
    lines.sort();
    let heading = "group,size,id,name,start,end,durability,exact";
    assert_eq!(lines, ["1,2,a,Alder,0,20,20,true", "1,2,b,Birch,0,20,20,true", heading]);
}

#[test]
fn a_column_of_points_is_one_herd() {
    let column = "id,x,y,start,end\na,0,0,0,9\nb,1,0,1,9\nc,2,0,1,9\nd,3,0,1,9\n";
    let listed = answer("list - --radius 1 --tau 5 --pattern herd", column);
    let rows = ["a", "b", "c", "d"].map(|id| format!("1,4,{id},1,9,8,true\n"));
    assert_eq!(listed, format!("group,size,id,start,end,durability,exact\n{}", rows.concat()));
}

#[test]
fn groups_have_a_row_for_each_member_and_bridges_join_them() {
    let sizes = |flags: &str| {
        let listed = answer(&format!("top - --tau 4 --pattern group {flags}"), MEETINGS);
        Vec::from_iter(listed.lines().skip(1).map(|line| format!("{}{}", &line[..3], &line[5..])))
    };
    assert_eq!(sizes(""), [["1,3,0,4,4,true"; 3], ["2,3,6,10,4,true"; 3]].concat());
    assert_eq!(sizes("--bridge 2"), ["1,3,0,10,10,true"; 3]);
    let graph = answer("list - --tau 4 --pattern group --format graphml", MEETINGS);
    assert_eq!((graph.matches("<node ").count(), graph.matches("<edge ").count()), (4, 5));
}

#[test]
fn inspect_tells_the_kind_and_suggests_flags_that_give_its_count() {
    for (file, lines) in [
        (
            BOATS,
            &["kind      tracks", "entities  3", "step      15", "gaps      0 longer than 75"][..],
        ),
        (MEETINGS, &["kind      contacts", "entities  4", "source    \"source\""]),
        ("0 1 2\n20 1 2\n20 2 3\n40 1 2\n", &["step      20", "hold      20", "--pattern edge"]),
    ] {
        let report = answer("inspect -", file);
        assert!(lines.iter().all(|line| report.contains(line)), "{report}");
        let (flags, count) = report.split_once("\ntry").unwrap().1.split_once('(').unwrap();
        assert_eq!(count.split(' ').next(), Some(answer(&format!("count - {flags}"), file).trim()));
    }
}

#[test]
fn flags_that_do_not_suit_the_kind_are_bad_usage() {
    for (flags, file, words) in [
        ("--tau 1", BOATS, "tracks need a --radius"),
        ("--tau 1 --radius 1km --metric manhattan", BOATS, "euclidean or haversine"),
        ("--tau 1 --radius 1", MEETINGS, "takes no --radius"),
        ("--tau 1 --eps 0.5", MEETINGS, "no eps"),
        ("--tau 1 --bridge 5min", MEETINGS, "has a unit"),
        ("--tau 1 --format geojson", MEETINGS, "needs latitudes"),
        ("--tau 1 --radius 1 --bridge 2", "x,start,end\n0,1,2\n", "only tracks and contact lists"),
    ] {
        let refused = run(&format!("list - {flags}"), &[], file);
        assert!(refused.code == 2 && refused.err.contains(words), "{flags}: {}", refused.err);
    }
}

#[test]
fn a_feed_refuses_what_only_a_whole_file_can_say() {
    for (file, words) in [
        ("half,id,t,x\n1,a,0,0\n1,b,0,0\n1,a,1,0\n2,a,0,0\n2,b,0,0\n2,a,1,0\n", "runs on"),
        ("trkseg,id,t,x\n1,a,0,0\n1,a,1,0\n2,a,2,0\n", "--keep-marked"),
        ("t,a_x,a_y,b_x,b_y\n0,0,0,0,0\n1,0,0,0,0\n2,0,0,0,0\n", "a line for each"),
    ] {
        let refused = run("watch - --radius 1 --tau 1 --max-gap 5", &[], file);
        assert!(refused.code > 0 && refused.err.contains(words), "{}", refused.err);
    }
}

#[test]
fn unix_times_take_units_and_a_window_of_dates() {
    let file = "source,target,start,end\na,b,1709632800,1709640000\n";
    let flags = "--pattern edge --tau 1h --window 2024-03-05T10:30,1709639000";
    assert!(answer(&format!("list - {flags}"), file).contains("a,b,1709634600,1709639000,"));
}
