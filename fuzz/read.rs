//! The parsers that are ours: text, JSON, names, numbers, dates and units. Whatever the bytes,
//! reading gives an error or points that the engine accepts.
#![no_main]

use perdure::{Dates, Graph, Metric, Pattern, ReadOptions, read_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let forms =
        [Dates::DayFirst, Dates::MonthFirst, Dates::Spreadsheet, Dates::Unix, Dates::Numbers];
    let mut options = ReadOptions::default();
    options.dates = forms.get(bytes.len() % 12).copied();
    let text = String::from_utf8_lossy(bytes);
    let last = text.lines().last().unwrap_or_default();
    options.as_of = (bytes.len() % 7 == 0).then(|| last.to_owned());
    _ = (last.parse::<Pattern>(), last.parse::<Metric>());
    if let Ok(table) = read_table(bytes, &options) {
        _ = (table.radius(last), table.tau(last));
        Graph::new(table.points().unwrap(), table.metric().clone()).unwrap();
    }
});
