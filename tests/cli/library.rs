//! The public API, as a front end of its own would use it.

use std::ops::ControlFlow;

use perdure::{
    Column, Dataset, ErrorCode, ExportOptions, Format, Graph, Input, Job, Level, Metric, NoteCode,
    Pattern, Points, Query, ReadOption, ReadOptions, Result, Spelling, Tracks, Units, Update,
    ViewOptions, read_columns, read_table, read_table_with,
};

fn harbor() -> (Graph, Query) {
    let mut options = ReadOptions::default();
    options.max_gap = Some("10 mins".to_owned());
    let table =
        read_table(&std::fs::read("www/public/data/harbor.csv").unwrap(), &options).unwrap();
    let query = Query::new(table.radius("300 metres").unwrap(), table.tau("5min").unwrap());
    (Graph::from_dataset(table.dataset()).unwrap(), query)
}

#[test]
fn amounts_and_times_are_read_as_written_down() {
    let units = Units::default().dates().on_earth();
    let samples = include_str!("../files/units.txt").lines().filter(|line| line.contains(" | "));
    for sample in samples {
        let [measure, text, expected] = Vec::from_iter(sample.split(" | "))[..] else { panic!() };
        let found = match measure {
            "length" => units.length("it", text).map(|found| found.amount().to_string()),
            "duration" => units.duration("it", text).map(|found| found.amount().to_string()),
            _ => units.time("it", text).map(|time| units.show_time(time)),
        };
        assert_eq!(found.unwrap_or("!".to_owned()), expected.replace("T00:00:00Z", ""), "{text}");
    }
}

#[test]
fn plain_numbers_take_units_once_theirs_are_named() {
    let mut options = ReadOptions::default();
    let file = b"id,t,x,y\na,0,0,0\na,600,0,0\nb,0,1.5,0\nb,600,1.5,0\n";
    let refused = read_table(file, &options).unwrap().tau("10min").unwrap_err();
    assert_eq!(refused.option(), Some(ReadOption::TimeUnit));
    options.time_unit = Some("s".to_owned());
    options.length_unit = Some("km".to_owned());
    let table = read_table(file, &options).unwrap();
    assert_eq!([table.tau("10min"), table.tau("600")], [Ok(600.0), Ok(600.0)]);
    assert_eq!([table.radius("1500m"), table.radius("1.5")], [Ok(1.5), Ok(1.5)]);
    assert_eq!(table.dataset().units().speed("it", "3600 km/h").unwrap().amount(), 1.0);
    let dated = read_table(b"x,start,end\n0,2024-01-01,2024-01-02\n", &options).unwrap_err();
    assert_eq!(dated.option(), Some(ReadOption::TimeUnit));
}

#[test]
fn notes_and_errors_have_a_code_a_level_and_an_option() {
    let file = b"id,t,lat,lon\na,0,0,0\na,5,0,1\nb,0,0,1\nb,5,,\nb,9,1,1\ncaf\xe9,1,1,1\n";
    let table = read_table(file, &ReadOptions::default()).unwrap();
    let notes = table.dataset().notes();
    let found = Vec::from_iter(notes.iter().map(|note| (note.code(), note.level(), note.option())));
    let expected = [
        (NoteCode::Encoding, Level::Note, Some(ReadOption::Encoding)),
        (NoteCode::KindChosen, Level::Note, Some(ReadOption::Kind)),
        (NoteCode::DefaultGap, Level::Note, Some(ReadOption::MaxGap)),
        (NoteCode::SkippedRows, Level::Warning, None),
        (NoteCode::AtOrigin, Level::Warning, Some(ReadOption::SkipOrigin)),
    ];
    assert_eq!(found, expected);
    assert!(table.notes()[2].ends_with("step (--max-gap). That leaves 0 gaps."));
    assert!(notes[2].message(Spelling::Omitted).ends_with("step. That leaves 0 gaps."));

    let error = read_table(b"x,start,end\n0,01/02/2024,03/04/2024\n", &ReadOptions::default());
    let error = error.unwrap_err();
    assert_eq!((error.code(), error.option()), (ErrorCode::BadColumns, Some(ReadOption::Dates)));
    assert!(error.message(Spelling::SnakeCase).contains("(option dates: day-first or dates:"));
}

#[test]
fn a_task_rises_to_its_answer_and_may_be_dropped() {
    let (graph, query) = harbor();
    let mut dropped = graph.begin_count(&query).unwrap();
    assert!(!dropped.step().unwrap());
    drop(dropped);
    let mut task = graph.begin_count(&query).unwrap();
    let mut shares = vec![task.progress()];
    while !task.step().unwrap() {
        shares.push(task.progress());
    }
    assert!(shares.is_sorted() && shares.len() > 2 && shares[0] == 0.0, "{shares:?}");
    assert_eq!(task.finish(), Ok(364));

    let mut view = graph.view(ViewOptions::new(300.0)).unwrap();
    let update = Update::new().tau(300_000.0);
    view.begin_update(update).unwrap().run().unwrap();
    assert!(view.is_empty(), "an update that is not finished changes nothing");
    assert_eq!(view.begin_update(update).unwrap().finish().unwrap().added.len(), 364);
    let listing = graph.begin_list(&query).unwrap().finish().unwrap();
    assert_eq!(listing.map(|batch| batch.unwrap().len()).sum::<usize>(), 364);
}

#[test]
fn reading_can_be_cancelled() {
    let file = format!("x,start,end\n{}", "0,1,2\n".repeat(900_000));
    let mut calls = 0;
    let outcome = read_table_with(file.as_bytes(), &ReadOptions::default(), |_| {
        calls += 1;
        ControlFlow::Break(())
    });
    assert_eq!((outcome.unwrap_err().code(), calls), (ErrorCode::Cancelled, 1));
}

#[test]
fn a_suggestion_is_written_as_its_options_take_it() {
    let (graph, _) = harbor();
    let found = graph.suggest().unwrap();
    let units = graph.dataset().units();
    let radius = found.radius.unwrap();
    assert_eq!(units.length("radius", &radius.to_string()), Ok(radius));
    assert_eq!(units.duration("tau", &found.tau.to_string()), Ok(found.tau));
    assert!(graph.count(&Query::new(radius.amount(), found.tau.amount())).unwrap() > 0);
}

#[test]
fn typed_columns_are_read_and_exported_with_their_names() {
    let day = 86_400_000.0;
    let columns = || {
        vec![
            Column::texts("name", ["mast", "=pier", "lost"]).unwrap(),
            Column::lists("embedding", [[0.0, 0.0, 1.0], [0.0, 1.0, 1.0], [9.0; 3]]).unwrap(),
            Column::dates("start", [0.0, day, f64::NAN]).unwrap(),
            Column::dates("end", [3.0 * day; 3]).unwrap(),
        ]
    };
    let table = read_columns(columns(), &ReadOptions::default()).unwrap();
    assert_eq!((table.dim(), table.skipped().len()), (3, 1));
    let mut options = ExportOptions::default();
    options.unit = Some(day);
    let graph = Graph::from_dataset(table.dataset()).unwrap();
    let export = graph.export(&Query::new(1.0, 0.0).pattern(Pattern::Edge), &options).unwrap();
    let csv = export.collect::<Result<String>>().unwrap();
    assert_eq!(csv.lines().last(), Some("'=pier,mast,1970-01-02,1970-01-04,2,true"));

    let mut uneven = columns();
    uneven.push(Column::numbers("weight", [1.0]).unwrap());
    let error = read_columns(uneven, &ReadOptions::default()).unwrap_err();
    assert_eq!(error.code(), ErrorCode::LengthMismatch);
}

#[test]
fn a_data_set_has_what_it_is_given() {
    let points = Points::new(vec![0.0; 4], 2, vec![0.0; 2], vec![1.0; 2]).unwrap();
    let dataset = Dataset::new(points.with_metric(Metric::Haversine));
    let short = dataset.clone().with_names(["one"]).unwrap_err();
    assert_eq!(short.code(), ErrorCode::LengthMismatch);
    let dataset = dataset.with_names(["one", ""]).unwrap().with_attribute("size", [3, 4]).unwrap();
    assert_eq!([dataset.id(0), dataset.name(0), dataset.name(1)], ["0", "one", "1"]);
    assert_eq!(
        [dataset.attribute("size", 1), dataset.attribute("age", 1)],
        [Some("4".into()), None]
    );
    assert_eq!(dataset.units().length_symbol(), Some("m"));
}

#[test]
fn legs_that_are_as_long_as_the_gap_as_typed_are_no_gaps() {
    let times = Vec::from_iter((0..22).map(|fix| f64::from(fix % 11) / 10.0));
    let coords = times.iter().flat_map(|&time| [time, 0.0]).collect();
    let ids = (0..22).map(|fix| fix / 11);
    let tracks = Tracks::new(ids, times, coords, 2, Metric::Haversine).unwrap();
    let graph = Graph::from_tracks(tracks.max_gap(0.1).unwrap()).unwrap();
    let Input::Tracks(tracks) = graph.dataset().input() else { panic!() };
    assert_eq!(Vec::from_iter(tracks.stretches(1)), [[0.0, 1.0]]);
    assert_eq!(tracks.position_at(1, 1.5), None);
    let mut options = ExportOptions::default();
    options.format = Format::GeoJson;
    let export = graph.export(&Query::new(1.0, 0.0).pattern(Pattern::Edge), &options).unwrap();
    let text = export.collect::<Result<String>>().unwrap();
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    let [feature] = &json["features"].as_array().unwrap()[..] else { panic!("{json}") };
    assert_eq!(feature["geometry"]["coordinates"].as_array().unwrap().len(), 2);
}
