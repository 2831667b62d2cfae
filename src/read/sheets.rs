//! Opens a file at the sheet that holds its points.

use crate::model::Result;
use crate::read::columns::Ending;
use crate::read::sample::Sample;
use crate::read::source::Source;
use crate::read::{ReadOptions, columns, formats};

/// Each sheet that is tried costs a sample of its rows.
const MOST_TRIED: usize = 32;

/// Opens a file of any format. A workbook is at the sheet that was named, or else the likeliest.
pub fn open<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Box<dyn Source + 'a>> {
    let mut source = formats::open(bytes, options)?;
    if options.sheet.is_none() && source.sheets().len() > 1 {
        let sheet = likeliest(&mut *source);
        source.turn_to(sheet);
    }
    Ok(source)
}

/// The first sheet with lifespans, or else the first whose columns are recognised, or else the
/// first of the fullest.
fn likeliest(source: &mut dyn Source) -> usize {
    let mut first_usable = None;
    let mut fullest = 0;
    let mut most_cells = 0;
    for sheet in 0..source.sheets().len().min(MOST_TRIED) {
        source.turn_to(sheet);
        let Ok(sample) = Sample::of(source) else { continue };
        let Ok(reading) = columns::detect(source, &sample, &ReadOptions::default()) else {
            continue;
        };
        let is_usable = reading.is_whole() && !sample.rows.is_empty();
        if is_usable && !matches!(reading.roles.lifespan.ending, Ending::Open | Ending::Instant) {
            return sheet;
        }
        first_usable = first_usable.or(is_usable.then_some(sheet));
        let cells = sample.rows.len() * sample.header.len();
        if cells > most_cells {
            fullest = sheet;
            most_cells = cells;
        }
    }
    first_usable.unwrap_or(fullest)
}
