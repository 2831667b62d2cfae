//! Several files as one table. `tests/api/several.test.js` gives JavaScript some of the same.

use std::fs;
use std::io::{Cursor, Write};

use perdure::{
    ErrorCode, InputKind, NamedFile, NoteCode, ReadOptions, Table, read_files, read_table,
};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{answer, run};

const FIXES: &str = "time,x,y\n0,0,0\n60,1,0\n";

fn try_read(files: &[(&str, &str)], options: &ReadOptions) -> perdure::Result<Table> {
    let named = files.iter().map(|(name, text)| NamedFile::new(*name, text.as_bytes()));
    read_files(&Vec::from_iter(named), options)
}

fn read(files: &[(&str, &str)]) -> Table {
    try_read(files, &ReadOptions::default()).unwrap()
}

fn entities(table: &Table) -> Vec<&str> {
    table.entities().collect()
}

fn note(table: &Table, code: NoteCode) -> String {
    let notes = table.dataset().notes().iter().filter(|note| note.code() == code);
    notes.map(ToString::to_string).collect()
}

fn zip(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        writer.start_file(name, stored).unwrap();
        writer.write_all(&bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_file_with_no_ids_is_named_by_as_little_of_its_path_as_will_do() {
    for (paths, ids) in [
        (["study/owl.csv", "study/b/fox.2024.csv.gz"], ["owl", "fox.2024"]),
        (["study/owl/gps.csv", "study/fox/gps.csv"], ["owl/gps", "fox/gps"]),
        (["owl.csv", "owl.txt"], ["owl.csv", "owl.txt"]),
        (["owl.csv", "owl.csv"], ["owl (1)", "owl (2)"]),
    ] {
        assert_eq!(entities(&read(&paths.map(|path| (path, FIXES)))), ids);
    }
    for text in ["id,time,x,y\n1,0,0,0\n1,60,1,0\n", "id,time,x,y\n1,0,0,0\n2,60,1,0\n"] {
        assert_eq!(entities(&read(&[("owl.csv", text), ("fox.csv", text)])), ["owl", "fox"]);
    }
    let stays = "ward,start,end\nA,0,5\nB,5,9\n";
    let visits = read(&[("ada.csv", stays), ("bo.csv", stays)]);
    assert_eq!((visits.kind(), entities(&visits)), (InputKind::Visits, vec!["ada", "bo"]));
}

#[test]
fn ids_carry_on_from_file_to_file_whatever_their_columns_are_called() {
    let table = read(&[
        ("1.csv", "Title\nid,time,lat,lon,speed\na,0,50,8,1\nb,0,51,8,1\na,1,50,8,1\nb,1,51,8,1\n"),
        ("2.csv", "Lon,Lat,Time,ID,depth\n9,50,2,a,3\n"),
        (
            "3.json",
            r#"[{"animal":"b","t":2,"latitude":51,"lng":9},{"animal":"b","t":3,"latitude":51,"lng":9}]"#,
        ),
        ("4.csv", "id,time,lat,lon\n"),
    ]);
    let whole =
        "id,time,lat,lon\na,0,50,8\nb,0,51,8\na,1,50,8\nb,1,51,8\na,2,50,9\nb,2,51,9\nb,3,51,9";
    let tracks = |table: &Table| format!("{:?}", table.tracks().unwrap());
    assert_eq!(tracks(&table), tracks(&read(&[("", whole)])));
    assert_eq!(table.header(), ["animal", "t", "latitude", "lng", "speed", "depth"]);
    assert_eq!(note(&table, NoteCode::FilesLeftOut), "");

    let mut by_file = ReadOptions::default();
    by_file.id = Some("file,id".to_owned());
    let table = try_read(&[("p.csv", whole), ("q.csv", whole)], &by_file).unwrap();
    assert_eq!(entities(&table), ["p/a", "p/b", "q/a", "q/b"]);
}

#[test]
fn a_file_for_each_moment_is_no_entity() {
    for [first, second] in [
        ["id,time,x,y\n1,0,0,0\n2,0,5,0\n", "id,time,x,y\n1,9,0,1\n2,9,5,1\n"],
        ["bus,time,x,y\n2,0,0,0\n1,1,5,0\n", "bus,time,x,y\n1,8,0,1\n2,9,5,1\n"],
    ] {
        let table = read(&[("noon.csv", first), ("one.csv", second)]);
        let mut ids = entities(&table);
        ids.sort_unstable();
        assert_eq!((table.kind(), ids), (InputKind::Tracks, vec!["1", "2"]));
    }
}

#[test]
fn a_break_in_a_track_holds_beside_larger_files_that_have_none() {
    let part = |day: u8| {
        let times = format!("<when>2024-03-0{day}</when><when>2024-03-0{}</when>", day + 1);
        format!("<Track>{times}<coord>8 50</coord><coord>8 50</coord></Track>")
    };
    let kml = |is_joined: u8| {
        let parts = format!("<interpolate>{is_joined}</interpolate>{}{}", part(1), part(3));
        format!("<kml><Placemark><MultiTrack>{parts}</MultiTrack></Placemark></kml>")
    };
    let prisms = r#"{"type":"MovingGeometryCollection","prisms":[
        {"datetimes":[0,1],"coordinates":[[8,50],[8,50]]},
        {"datetimes":[2,3],"coordinates":[[8,50],[8,50]]}]}"#;
    let gaps = |files: &[(&str, &str)]| read(files).sampling().unwrap().gaps;
    assert_eq!([gaps(&[("", &kml(1))]), gaps(&[("", &kml(0))]), gaps(&[("", prisms)])], [0, 1, 1]);
    assert_eq!(gaps(&[("a.kml", &kml(1)), ("b.kml", &kml(1)), ("c.kml", &kml(0))]), 1);
}

#[test]
fn contacts_with_no_header_are_joined() {
    let table =
        read(&[("mon", "20 1 2\n40 1 2\n40 2 3\n60 1 3\n"), ("tue", "80 1 2\n100 1 2\n100 3 1\n")]);
    assert_eq!((table.kind(), table.len(), entities(&table).len()), (InputKind::Contacts, 7, 3));
}

#[test]
fn a_file_that_is_left_out_is_named_and_may_be_an_error() {
    let files = [
        (
            "README.txt",
            &*"Collars were fitted in spring, and checked, if found, in autumn.\n".repeat(9),
        ),
        ("owl.csv", FIXES),
        ("fox.csv", FIXES),
        ("elk.csv", ""),
        ("tags.csv", "tag,lat,lon\n1,50,8\n"),
        ("hare.csv", "time;x;y\n0;0,5;0\n"),
        (".hidden.csv", FIXES),
    ];
    let table = read(&files);
    assert_eq!(entities(&table), ["owl", "fox", "hare"]);
    let warning = note(&table, NoteCode::FilesLeftOut);
    assert!(
        warning.contains(r#"in "elk.csv", the file is empty"#) && warning.contains("tags.csv"),
        "{warning}"
    );
    assert!(note(&table, NoteCode::PassedOver).contains("README.txt"));
    let mut strict = ReadOptions::default();
    strict.strict = true;
    assert!(try_read(&files, &strict).unwrap_err().to_string().contains("elk.csv"));

    let marks =
        read(&[("a.csv", "time,x,y\n0,0.5,0\n1,1.125,0\n"), ("b.csv", "time;x;y\n0;0,5;0\n")]);
    assert!(note(&marks, NoteCode::FilesLeftOut).contains("b.csv"));
    let unclear =
        try_read(&[files[0], ("a.csv", "when,lat,lon\nsoon,1,2\n")], &ReadOptions::default());
    assert_eq!(unclear.unwrap_err().code(), ErrorCode::BadColumns);
}

#[test]
fn a_skipped_row_has_its_file_and_its_line_there() {
    let table =
        read(&[("owl.csv", FIXES), ("fox.csv", "time,x,y\n0,0,0\n\n5,,0\n9,1,0,7\n60,1,0\n")]);
    let skipped = Vec::from_iter(table.skipped().iter().map(|row| (row.line, &row.detail[..12])));
    assert_eq!(skipped, [(4, r#"in "fox.csv""#), (5, r#"in "fox.csv""#)]);
    assert!(note(&table, NoteCode::SkippedRows).contains(r#"line 4 of "fox.csv""#));
}

#[test]
fn archives_are_unpacked_whatever_they_hold() {
    let table = |name: &str| {
        read_table(&fs::read(format!("tests/files/zips/{name}")).unwrap(), &ReadOptions::default())
            .unwrap()
    };
    assert_eq!(entities(&table("run.kmz")), ["Morning run"]);
    assert_eq!(entities(&table("walkers.zip")), ["Alder", "Birch", "Çedar"]);
    assert_eq!(table("buoys.zip").len(), 12);
}

#[test]
fn the_limits_hold_for_what_an_archive_unpacks_to() {
    let refusal =
        |bytes: &[u8]| read_table(bytes, &ReadOptions::default()).unwrap_err().to_string();
    let file = |name: &str| (name.to_owned(), FIXES.as_bytes().to_vec());
    let stating = |size: u32| {
        let mut bytes = zip([file("a.csv"), file("b.csv")]);
        // The size is 24 bytes into each entry of the directory.
        for at in 0..bytes.len() - 28 {
            if bytes[at..].starts_with(b"PK\x01\x02") {
                bytes[at + 24..at + 28].copy_from_slice(&size.to_le_bytes());
            }
        }
        bytes
    };
    assert!(refusal(&stating(2_000_000_001)).contains("unpacks to more than the limit of 4 GB"));
    assert!(refusal(&stating(3)).contains(r#"in "a.csv", the file cannot be read as zip"#));

    let thousand = zip((0..1000).map(|at| (format!("{at}"), Vec::new())));
    let many = zip((0..100).map(|at| (format!("{at}.zip"), thousand.clone())));
    assert!(refusal(&many).contains("limit of 100000 files"));
    let deep = (0..6).fold(FIXES.as_bytes().to_vec(), |inner, _| zip([("a".to_owned(), inner)]));
    assert!(refusal(&deep).contains("limit of 4 levels"));
    let parts =
        ["roads.shp", "roads.prj"].map(|name| (name.to_owned(), b"\0\0\x27\x0a\0".to_vec()));
    assert!(refusal(&zip(parts)).contains("shapefile"));
}

#[test]
fn the_command_line_takes_files_and_folders() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().display();
    assert!(run(&format!("inspect {root}"), &[], "").err.contains("has no files"));
    for inner in ["more", ".git"] {
        fs::create_dir(folder.path().join(inner)).unwrap();
    }
    for name in ["a.csv", "b.csv", "more/c.csv", ".git/d.csv"] {
        fs::write(folder.path().join(name), FIXES).unwrap();
    }
    let query = "--radius 1 --tau 60 --pattern edge";
    assert_eq!(answer(&format!("count {root} {query}"), ""), "3\n");
    assert_eq!(answer(&format!("count {root}/a.csv {query} {root}/more"), ""), "1\n");
    let within = run(&format!("list {root} {query} -o {root}/more/out.csv"), &[], "");
    assert!(within.code == 2 && within.err.contains("in the input folder"), "{}", within.err);
    assert_eq!(run(&format!("count {root} - {query}"), &[], "").code, 2);
}
