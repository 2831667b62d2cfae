use std::fs;

use serde_json::{Value, json};

use super::{answer, run};

const RISKY: &str = "name,lat,lon,start,end
=1+1,0,10,0,9
<b>x</b>,0.1,10,1,8
\"a \"\"&\"\" \u{b}b\",0,10.1,2,7
=1+1,0,10,5,12
lost,,,0,1
";

fn list(flags: &str) -> String {
    answer(&format!("list - --radius 20km --tau 5 --id name {flags}"), RISKY)
}

#[test]
fn names_stay_text_in_csv_and_xml() {
    assert!(list("").contains(",'=1+1,"));
    let xml = list("--format graphml");
    assert!(xml.contains(">&#60;b&#62;x&#60;/b&#62;<") && xml.contains("a \"&#38;\" \u{fffd}b"));
    assert_eq!((xml.matches("<node ").count(), xml.matches("<edge ").count()), (3, 3));
    assert!(xml.ends_with("</graphml>\n"));
}

#[test]
fn counts_have_a_line_for_each_point_with_its_merged_lifespan() {
    let counts = list("--format counts --pattern edge");
    let mut lines = counts.lines();
    assert_eq!(lines.next(), Some("id,name,longitude,latitude,start,end,patterns"));
    assert_eq!((lines.next(), lines.count()), (Some("'=1+1,'=1+1,10,0,0,12,2"), 2));
}

#[test]
fn json_lines_and_geojson_parse_and_agree() {
    let line: Value = serde_json::from_str(&list("--format jsonl")).unwrap();
    assert_eq!(
        (&line["ids"][1], &line["start"], &line["durability"]),
        (&json!("=1+1"), &json!(2), &json!(5))
    );
    let collection: Value = serde_json::from_str(&list("--format geojson")).unwrap();
    let ring = json!([[[10.1, 0], [10, 0.1], [10, 0], [10.1, 0]]]);
    assert_eq!(
        collection["features"][0]["geometry"],
        json!({"type": "Polygon", "coordinates": ring})
    );
    assert_eq!(collection["features"][0]["properties"], line);
    let empty: Value = serde_json::from_str(&list("--format geojson --pattern clique:4")).unwrap();
    assert_eq!(empty["features"], json!([]));
}

#[test]
fn geojson_is_cut_at_the_date_line() {
    let text = "lat,lon,start,end\n0,179,0,1\n2,181,0,1\n";
    let written = answer("list - --radius 400km --tau 1 --pattern edge --format geojson", text);
    let collection: Value = serde_json::from_str(&written).unwrap();
    let parts = json!([[[-179, 2], [-180, 1]], [[180, 1], [179, 0]]]);
    assert_eq!(collection["features"][0]["geometry"]["coordinates"], parts);
}

#[test]
fn an_output_file_appears_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).into_os_string().into_string().unwrap();
    let (output, skipped) = (path("trios.jsonl"), path("skipped.csv"));
    let written =
        run("list - --radius 20km --tau 5 --id name -o", &[&output, "--skipped", &skipped], RISKY);
    assert_eq!((written.code, &*written.out), (0, ""));
    assert_eq!(fs::read_to_string(&output).unwrap(), list("--format jsonl"));
    let account = "line,id,reason,detail\n6,lost,no_position,\"\"\"lon\"\" is blank\"\n";
    assert_eq!(fs::read_to_string(&skipped).unwrap(), account);

    assert_eq!(run("list - --radius 20km --tau 5 --strict -o", &[&output], RISKY).code, 1);
    assert_eq!(run("list --radius 1 --tau 1", &[&output, "-o", &output], "").code, 2);
    assert_eq!(fs::read_to_string(&output).unwrap(), list("--format jsonl"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2, "no draft is left behind");
}

#[test]
fn a_cycle_is_written_in_ring_order_with_its_closing_edge() {
    // A square whose diagonals are too long, with rows that are not in ring order.
    let text = "id,lat,lon,start,end\na,0,0,0,1\nc,1,1,0,1\nb,0,1,0,1\nd,1,0,0,1\n";
    let line = "list - --radius 120km --tau 1 --pattern cycle:4";
    assert!(answer(line, text).ends_with("\na,b,c,d,0,1,1,true\n"));
    let written = answer(&format!("{line} --format geojson"), text);
    let collection: Value = serde_json::from_str(&written).unwrap();
    let sides = json!([[[0, 0], [1, 0]], [[1, 0], [1, 1]], [[0, 0], [0, 1]], [[1, 1], [0, 1]]]);
    assert_eq!(collection["features"][0]["geometry"]["coordinates"], sides);
    let refused = run("count - --radius 1km --tau 1 --pattern cycle:2", &[], text);
    assert!(refused.code == 2 && refused.err.contains("use 3 to 8"), "{}", refused.err);
}

#[test]
fn members_at_one_place_or_in_line_make_no_ring() {
    let geometry = |places: [&str; 3]| {
        let text = format!("lon,lat,start,end\n{},0,1\n", places.join(",0,1\n"));
        let written = answer("list - --radius 500km --tau 1 --format geojson", text);
        serde_json::from_str::<Value>(&written).unwrap()["features"][0]["geometry"].take()
    };
    assert_eq!(geometry(["1,2"; 3]), json!({"type": "Point", "coordinates": [1, 2]}));
    for (places, lines) in [(["1,2", "1,2", "2,2"], 2), (["0.1,0.2", "0.2,0.4", "0.3,0.6"], 3)] {
        let found = geometry(places);
        assert_eq!(
            (&found["type"], found["coordinates"].as_array().unwrap().len()),
            (&json!("MultiLineString"), lines)
        );
    }
}

#[test]
fn names_can_stand_beside_ids_and_are_guarded_too() {
    let text = "id,name,x,start,end\n1,＝A1,0,0,9\n2,Birch,0,1,9\n";
    let listed = answer("list - --radius 1 --tau 1 --pattern edge --with-names", text);
    assert_eq!(
        listed,
        "id1,id2,name1,name2,start,end,durability,exact\n2,1,Birch,'＝A1,1,9,8,true\n"
    );
}
