//! The parsers that are ours: text, JSON, GPX, KML, names, numbers, dates, places and units. Whatever the
//! bytes, reading gives an error or input that the engine accepts.
#![no_main]

use perdure::{Dates, Graph, InputKind, Metric, Pattern, ReadOptions, read_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    use Dates::{BeforePresent, DayFirst, MonthFirst, Numbers, Spreadsheet, Unix, YearFirst};
    let forms = [DayFirst, MonthFirst, YearFirst, Spreadsheet, Unix, BeforePresent, Numbers];
    let kinds = [InputKind::Points, InputKind::Tracks, InputKind::Contacts];
    let mut options = ReadOptions::default();
    options.dates = forms.get(bytes.len() % 23).copied();
    options.kind = kinds.get(bytes.len() % 13).copied();
    options.start = (bytes.len() % 17 == 0).then(|| "2,3".to_owned());
    let text = String::from_utf8_lossy(bytes);
    let last = text.lines().last().unwrap_or_default();
    options.as_of = (bytes.len() % 7 == 0).then(|| last.to_owned());
    _ = (last.parse::<Pattern>(), last.parse::<Metric>());
    let Ok(table) = read_table(bytes, &options) else { return };
    _ = (table.radius(last), table.tau(last));
    match table.kind() {
        InputKind::Points => {
            _ = Graph::new(table.points().unwrap(), table.metric().clone()).unwrap()
        }
        // Fixes may have more coordinates than tracks take.
        InputKind::Tracks => _ = table.tracks().map(Graph::from_tracks),
        _ => _ = Graph::from_contacts(table.contacts().unwrap()),
    }
});
