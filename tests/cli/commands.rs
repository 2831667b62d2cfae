use std::io::Read;

use super::{BALLPLAYERS, answer, command, run};

const MASTS: &str = "name,x,y,from,to
a,0,0,1 Jan 2020,2020-03-01
b,1,0,2020-01-11,
c,0,1,21 Jan 2020,10 Feb 2020
far,9,9,2020-01-01,2020-04-01
";

#[test]
fn count_prints_one_integer_on_any_number_of_threads() {
    for threads in 1..=3 {
        let line = format!("count {BALLPLAYERS} --radius 250km --tau 10y --threads {threads}");
        assert_eq!(answer(&line, ""), "86652\n");
    }
}

#[test]
fn the_output_is_the_same_on_any_number_of_threads() {
    for query in ["--tau 10y --eps 0.3", "--tau 14y --format geojson", "--tau 15y --pattern union"]
    {
        let list = |threads| {
            answer(&format!("list {BALLPLAYERS} --radius 250km {query} --threads {threads}"), "")
        };
        let alone = list(1);
        assert!(alone.lines().count() > 500 && alone == list(2) && alone == list(3), "{query}");
    }
}

#[test]
fn list_prints_times_as_the_file_wrote_them() {
    let expected =
        "id1,id2,id3,start,end,durability,exact\nc,a,b,21 Jan 2020,10 Feb 2020,20,true\n";
    assert_eq!(answer("list - --radius 2 --tau 20d", MASTS).replace("b,a", "a,b"), expected);
    assert_eq!(answer("list - --radius 2 --tau 21d", MASTS).lines().count(), 1);
}

#[test]
fn top_spectrum_and_window_answer_as_specified() {
    let top = answer("top - --radius 2 --tau 0 --pattern edge -k 1", MASTS);
    assert_eq!(top, "id1,id2,start,end,durability,exact\nb,a,2020-01-11,2020-03-01,50,true\n");
    let spectrum = answer("spectrum - --radius 2 --tau 1w,30d,1y --pattern edge", MASTS);
    assert_eq!(spectrum, "tau,count\n1w,3\n30d,1\n1y,0\n");
    assert_eq!(answer("count - --radius 2 --tau 10d --window 2020-01-31,2021-01-01", MASTS), "1\n");
    assert_eq!(answer("count - --radius 2 --tau 10d --window 2020-02-01,2021-01-01", MASTS), "0\n");
}

#[test]
fn watch_reports_a_pattern_as_it_matures_and_as_it_ends() {
    let events = r#"{"open":"a","coords":[0],"time":0}
{"open":2,"coords":[1],"time":1}
{"close":"unknown","time":2}
{"time":6}
{"close":"a","time":9}"#;
    let watched = run("watch --radius 1 --tau 5 --pattern edge", &[], events);
    let expected = r#"{"event":"matured","ids":[2,"a"],"start":1}
{"event":"ended","ids":[2,"a"],"start":1,"end":9}
"#;
    assert_eq!(watched.out, expected);
    assert!(watched.err.contains("line 3"), "{}", watched.err);
}

#[test]
fn inspect_suggests_flags_that_give_its_count() {
    let report = answer(&format!("inspect {BALLPLAYERS}"), "");
    assert!(report.contains("18721 usable, 0 skipped") && report.contains("haversine"), "{report}");
    let (flags, count) = report.split_once("\ntry").unwrap().1.split_once('(').unwrap();
    let counted = answer(&format!("count {BALLPLAYERS} {flags}"), "");
    assert_eq!(count, format!("{} triangles)\n", counted.trim()));
    assert!((100..30_000).contains(&counted.trim().parse::<u32>().unwrap()));
}

#[test]
fn bad_usage_exits_with_2_and_bad_data_with_1() {
    for (flags, input, code, words) in [
        ("- --radius 2 --tau 5", MASTS, 2, "write 5d"),
        ("- --radius -1 --tau 5d", MASTS, 2, "from 0 up"),
        ("- --radius 2 --tau 5d --eps 2", MASTS, 2, "eps is 2"),
        ("- --radius 2 --tau 5d --pattern clique:9", MASTS, 2, "2 to 8"),
        ("- --radius 2 --tau 5d --start begun", MASTS, 2, "no column \"begun\""),
        ("- --radius 2 --tau 5", "", 1, "empty"),
        ("- --radius 2 --tau 5 --strict", "x,start,end\n0,0,9\n0,9,1\n", 1, "line 3"),
        ("missing.csv --radius 2 --tau 5", "", 1, "cannot read missing.csv"),
    ] {
        let failed = run(&format!("count {flags}"), &[], input);
        assert_eq!((failed.code, &*failed.out), (code, ""), "{flags}");
        assert!(failed.err.contains(words), "{flags}: {}", failed.err);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let line = format!("list {BALLPLAYERS} --radius 3000km --tau 0");
    let mut child = command(&line, &[]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert!(!String::from_utf8(output.stderr).unwrap().contains("error"));
}
