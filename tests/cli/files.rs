use std::fs;

use super::{answer, run};

const TWINS: &str = "tests/files/twins";

fn twins(stem: &str) -> Vec<String> {
    let names =
        fs::read_dir(TWINS).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name.starts_with(stem)).collect()
}

#[test]
fn every_form_gives_the_answer_of_its_clean_twin() {
    for (stem, query, least) in [
        ("buoys", "--radius 50km --tau 1y", 52),
        ("shifts", "--radius 0.3 --tau 30min --pattern edge", 9),
        ("vectors", "--radius 0.6 --tau 3", 7),
    ] {
        let counts =
            |name: &str| answer(&format!("list {TWINS}/{name} {query} --format counts"), "");
        let clean = counts(&format!("{stem}.csv"));
        assert!(clean.lines().any(|line| line.ends_with(",3") || line.ends_with(",2")), "{clean}");
        assert!(twins(stem).len() >= least);
        twins(stem).iter().for_each(|name| assert_eq!(counts(name), clean, "{name}"));
    }
}

#[test]
fn a_sheet_is_chosen_aloud_and_can_be_named() {
    let line = format!("inspect {TWINS}/buoys-second-sheet-1904.xlsx");
    assert!(answer(&line, "").contains(r#"Read the sheet "Buoys", of "About", "Buoys""#));
    assert!(!answer(&format!("{line} --sheet buoys"), "").contains("Read the sheet"));
    assert!(run(&line, &["--sheet", "Boats"], "").err.contains("there is no sheet \"Boats\""));
}

#[test]
fn a_damaged_file_is_bad_data_and_never_a_crash() {
    for name in
        ["buoys.xlsx", "buoys.parquet", "buoys-lz4.arrow", "buoys-types.arrows", "buoys.csv.gz"]
    {
        let whole = fs::read(format!("{TWINS}/{name}")).unwrap();
        let cut = run("inspect -", &[], &whole[..whole.len() / 3]);
        assert_eq!(cut.code, 1, "{name}: {}", cut.out);
        for at in (12..whole.len()).step_by(whole.len() / 30 + 1) {
            let mut bytes = whole.clone();
            bytes[at] ^= 0xf7;
            let damaged = run("count - --radius 0 --tau 0", &[], bytes);
            assert!(
                damaged.code <= 1 && !damaged.err.contains("panic"),
                "{name}, {at}: {}",
                damaged.err
            );
        }
    }
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(4_000_000_001).unwrap();
    let refused = run("inspect", &[file.path().to_str().unwrap()], "");
    assert!(refused.code == 1 && refused.err.contains("limit of 4 GB"), "{}", refused.err);
}
