//! The reader on small texts. Whole files in every format are in `tests/cli`.

mod readings;

use crate::dataset::DAY;
use crate::model::{ErrorCode, Result};
use crate::read::cells::dates;
use crate::read::formats::gzip;
use crate::read::{Dates, ReadOptions, Reason, Table, limits, read_table};
use crate::{Graph, Query};

fn read(text: &str) -> Result<Table> {
    read_table(text.as_bytes(), &ReadOptions::default())
}

fn triangles(text: &str, radius: &str, tau: &str) -> u128 {
    let table = read(text).unwrap();
    let query = Query::new(table.radius(radius).unwrap(), table.tau(tau).unwrap());
    Graph::new(table.points().unwrap(), table.metric().clone()).unwrap().count(&query).unwrap()
}

fn places(places: &[(f64, f64)]) -> String {
    let rows = places.iter().map(|(lat, lon)| format!("{lat},{lon},0,1\n"));
    format!("lat,lon,start,end\n{}", String::from_iter(rows))
}

#[track_caller]
fn assert_refused(outcome: Result<Table>, code: ErrorCode, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.code() == code && error.to_string().contains(words), "{error:?}");
}

#[test]
fn forty_points_at_one_spot_make_every_triangle() {
    assert_eq!(triangles(&places(&[(48.85, 2.35); 40]), "0", "1"), 9880);
}

#[test]
fn triangles_cross_the_date_line_and_surround_a_pole() {
    let across = places(&[(0.0, 179.99), (0.0, -179.99), (0.01, 180.005)]);
    assert_eq!([triangles(&across, "3km", "1"), triangles(&across, "2km", "1")], [1, 0]);
    let around = places(&[(89.99, 0.0), (89.99, 120.0), (89.99, -120.0)]);
    assert_eq!([triangles(&around, "1.93km", "1"), triangles(&around, "1.92km", "1")], [1, 0]);
}

#[test]
fn antipodes_are_half_the_globe_apart() {
    let text = places(&[(10.0, 20.0), (-10.0, -160.0), (0.0, 100.0)]);
    let counts = ["20015km", "20016km", "90000km"].map(|radius| triangles(&text, radius, "1"));
    assert_eq!(counts, [0, 1, 1]);
}

#[test]
fn years_before_the_era_are_negative() {
    let table = read("x,start,end\n0,-0044-03-15,0014-08-19\n").unwrap();
    // As JavaScript's Date.parse gives for -000044-03-15.
    assert_eq!(*table.rows.starts, [-63_549_360_000_000.0]);
    assert_eq!(dates::iso(table.rows.starts[0]).unwrap(), "-0044-03-15");
    let table = read("x,born,died\n0,100 BC,44 BCE\n1,-63,AD 14\n").unwrap();
    assert_eq!(
        (&*table.rows.starts, &*table.rows.ends),
        (&vec![-100.0, -63.0], &vec![-44.0, 14.0])
    );
}

#[test]
fn a_clock_change_shows_only_where_the_zones_are_written() {
    let text = "x,start,end\n0,2024-03-31T00:30+01:00,2024-03-31T03:30+02:00\n\
                0,2024-03-31 00:30,2024-03-31 03:30\n";
    let table = read(text).unwrap();
    let hours = |row: usize| (table.rows.ends[row] - table.rows.starts[row]) / 3_600_000.0;
    assert_eq!([hours(0), hours(1)], [2.0, 3.0]);
}

#[test]
fn the_order_of_day_and_month_is_settled_by_the_whole_column_or_asked() {
    let unclear = format!("x,start,end\n{}", "0,01/02/2024,03/04/2024\n".repeat(3000));
    assert_refused(read(&unclear), ErrorCode::BadColumns, "--dates day-first");
    let first_length = |table: Table| (table.rows.ends[0] - table.rows.starts[0]) / DAY;
    assert_eq!(first_length(read(&format!("{unclear}0,13/01/2024,\n")).unwrap()), 62.0);
    let options = ReadOptions { dates: Some(Dates::MonthFirst), ..ReadOptions::default() };
    assert_eq!(first_length(read_table(unclear.as_bytes(), &options).unwrap()), 62.0);
    let table = read(&format!("{unclear}0,01/13/2024,\n")).unwrap();
    assert_eq!(dates::iso(table.rows.starts[0]).unwrap(), "2024-01-02");
}

#[test]
fn spreadsheet_days_are_dates_when_said_to_be() {
    let options = ReadOptions { dates: Some(Dates::Spreadsheet), ..ReadOptions::default() };
    let table = read_table(b"x,start,end\n0,45292,45292.75\n", &options).unwrap();
    assert_eq!(dates::iso(table.rows.ends[0]).unwrap(), "2024-01-01T18:00:00Z");
}

#[test]
fn a_choice_is_stated_and_a_tie_is_asked_about() {
    let table = read("x,y,start,end,trial start,trial end\n0,0,1,2,3,4\n").unwrap();
    assert!(table.notes()[0].contains(r#"Took "start" as the start, not "trial start""#));
    let tie = read("x,y,trial start,trial end,lease start,lease end\n0,0,1,2,3,4\n");
    assert_refused(tie, ErrorCode::BadColumns, "could each be the start");
    let packed = read("Latitude,Longitude,start,end\n485200000,-1231700000,1,2\n");
    assert_refused(packed, ErrorCode::BadColumns, "485200000");
}

#[test]
fn each_kind_of_bad_row_is_skipped_and_named() {
    let text = "id,lat,lon,start,end\na,1,1,1,5\nb,,1,1,5\nc,91,1,1,5\nd,1,1,,5\ne,1,1,soon,5\n\
                f,1,1,99,5\ng,1,1,1,5,7\nh,1,1,2,\ni,1,1,2,3\n";
    let table = read(text).unwrap();
    let skipped: Vec<_> =
        table.skipped().iter().map(|row| (row.line, &*row.id, row.reason)).collect();
    let expected = [
        (3, "b", Reason::NoPosition),
        (4, "c", Reason::ImpossibleCoordinate),
        (5, "d", Reason::NoStart),
        (6, "e", Reason::UnreadableTime),
        (7, "f", Reason::EndBeforeStart),
        (8, "g", Reason::TooManyCells),
    ];
    assert_eq!(skipped, expected);
    assert_eq!(*table.rows.ends, [5.0, 5.0, 3.0], "a skipped row does not move the as-of time");
    let strict = ReadOptions { strict: true, ..ReadOptions::default() };
    assert_refused(read_table(text.as_bytes(), &strict), ErrorCode::BadFile, "line 3");
}

#[test]
fn json_names_may_first_appear_in_the_last_row() {
    let text = "{\"x\":0,\"start\":1}\n".repeat(2000) + "\n{\"x\":1,\"start\":9,\"end\":3}\n";
    let table = read(&text).unwrap();
    assert_eq!((table.len(), table.skipped()[0].line), (2000, 2002));
    assert_refused(read("{\"x\":0}\n{\"x\":1,}\n"), ErrorCode::BadFile, "line 2");
}

#[test]
fn a_geojson_shape_that_is_no_point_is_skipped_by_name() {
    let feature = |kind: &str, coordinates: &str| {
        let geometry = format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#);
        format!(r#"{{"type":"Feature","geometry":{geometry},"properties":{{"from":1,"to":2}}}}"#)
    };
    let table =
        read(&(feature("Point", "[1,2]") + &feature("LineString", "[[1,2],[3,4]]"))).unwrap();
    assert_eq!(*table.rows.coords, [1.0, 2.0]);
    assert!(table.skipped()[0].detail.contains("LineString"));
}

#[test]
fn each_limit_is_named() {
    assert_refused(read(&"[".repeat(65)), ErrorCode::Limit, "64 levels");
    assert_refused(read(&"a,".repeat(16_384)), ErrorCode::Limit, "16384 columns");
    let keys = String::from_iter((0..16_385).map(|key| format!("{{\"{key}\":1}}\n")));
    assert_refused(read(&keys), ErrorCode::Limit, "16384 columns");
    assert!(limits::check_rows(25_000_001).unwrap_err().to_string().contains("25000000 rows"));
    let mut total = limits::MOST_BYTES - 10;
    let error = limits::check_unpacked(&mut std::io::repeat(0), &mut total).unwrap_err();
    assert!(error.to_string().contains("unpacks to more than the limit of 4 GB"));
}

#[test]
fn gzip_may_have_several_members_but_may_not_be_cut_short() {
    let packed = include_bytes!("../../../tests/files/twins/buoys.jsonl.gz");
    assert_eq!(read_table(&packed.repeat(2), &ReadOptions::default()).unwrap().len(), 12);
    let error = gzip::unpack(&packed[..packed.len() - 9]).unwrap_err();
    assert!(error.to_string().contains("cut short"));
}

#[cfg(feature = "parallel")]
#[test]
fn threads_read_a_file_as_one_does() {
    for remark in ["plain", "\"a, b\"", "\"one\n0,0,0,0,two\""] {
        let row = |at: usize| {
            let id = if at.is_multiple_of(3) { String::new() } else { format!("r{at}") };
            let (x, end) = (if at.is_multiple_of(700) { "" } else { "1.5" }, at % 900);
            format!(
                "{id},{x},1,{end},{remark}\r\n{}",
                if at.is_multiple_of(50) { "\n" } else { "" }
            )
        };
        let text =
            format!("Title\nid,x,start,end,remark\n{}", String::from_iter((0..120_000).map(row)));
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| read(&text).unwrap())
        });
        assert!(format!("{one:?}") == format!("{three:?}"), "{remark}");
        assert_eq!((one.len() + one.skipped().len(), one.id(one.len() - 3)), (120_000, "#119998"));
    }
}

#[test]
fn padding_is_dropped_and_a_header_alone_has_no_results() {
    assert_eq!(read("name,x,start,end\nnorth mast\0,0,1,2\n").unwrap().name(0), "north mast");
    assert_eq!(triangles("lat,lon,start,end\n", "1km", "5min"), 0);
}

#[test]
fn times_of_day_never_lose_their_dates_silently() {
    let table = read("x,start,end\n0,09:00,10:30\n").unwrap();
    assert!(
        table.notes()[0].contains("all as one day") && table.rows.ends[0] == 10.5 * 3_600_000.0
    );
    let unclear = read("x,booked,paid,start,end\n0,2024-01-01,2024-01-02,09:00,10:30\n");
    assert_refused(unclear, ErrorCode::BadColumns, "could each hold their dates");
    let text = "x,date,start,end\n0,,09:00,10:00\n0,2024-01-01,09:00,\n0,20240102,9 AM,10:00\n";
    let table = read(text).unwrap();
    assert_eq!(table.skipped()[0].reason, Reason::NoStart);
    assert_eq!(dates::iso(table.rows.ends[0]).unwrap(), "2024-01-02T10:00:00Z");
}

#[test]
fn a_line_cut_short_is_noted() {
    let table = read("x,start,end\n0,1,2\n0,1,\n0,1").unwrap();
    assert!(
        table.notes()[1].contains("1 row with fewer cells than the header, the first at line 4")
    );
}

#[test]
fn projected_geojson_lies_in_a_plane() {
    let geometry = r#""geometry":{"type":"Point","coordinates":[530000,180000]}"#;
    let table =
        read(&format!(r#"{{"type":"Feature",{geometry},"properties":{{"from":1,"to":2}}}}"#));
    let table = table.unwrap();
    assert_eq!(
        (table.radius("50").unwrap(), &*table.rows.coords),
        (50.0, &vec![530_000.0, 180_000.0])
    );
}

#[test]
fn a_stray_control_character_is_text_and_many_are_not() {
    assert_eq!(read("name,x,start,end\na\u{1}b,0,1,2\n").unwrap().name(0), "a\u{1}b");
    assert_refused(read("\u{7f}ELF\u{2}\u{1}\u{1}\u{3}"), ErrorCode::BadFile, "not a table");
}

#[test]
fn a_unit_that_is_begun_is_completed_in_the_advice() {
    let table = read("x,start,end\n0,2024-01-01,2024-01-02\n").unwrap();
    assert!(table.tau("5m").unwrap_err().to_string().contains("write 5min"));
}
