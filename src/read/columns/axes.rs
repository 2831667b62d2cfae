//! Sets of columns whose names suggest the axes of one position.

use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Columns that could together be a position. The likeliest sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct CoordinateGroup {
    pub evidence: Evidence,
    pub columns: Vec<usize>,
}

/// Why some columns could be a position, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// `x`, `y`.
    PlainAxes,
    /// `pos_x`, `pos_y`.
    QualifiedAxes,
    /// A list of numbers in each cell.
    List,
    /// `x` alone.
    OneAxis,
    /// `z_a`, `z_b`, or `e1`, `e2`. A longer series is likelier.
    Series(Reverse<usize>),
}

/// The names of the axes in each system, in order.
const AXES: [&[&str]; 2] = [&["x", "y", "z"], &["easting", "northing"]];

/// A column that is named after an axis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AxisColumn {
    axis: usize,
    at: usize,
}

/// Adds the sets of columns whose names suggest one position: axes of one system with the same
/// other words, and series with one stem.
pub fn add_groups<'a>(
    numeric: impl Iterator<Item = (usize, &'a [String])>,
    groups: &mut Vec<CoordinateGroup>,
) {
    let mut axes = BTreeMap::<_, Vec<_>>::new();
    let mut series = BTreeMap::<_, Vec<_>>::new();
    for (at, words) in numeric {
        'words: for (place, word) in words.iter().enumerate() {
            for (system, names) in AXES.iter().enumerate() {
                if let Some(axis) = names.iter().position(|name| name == word) {
                    let others = [&words[..place], &words[place + 1..]].concat();
                    axes.entry((others, system)).or_default().push(AxisColumn { axis, at });
                    break 'words;
                }
            }
        }
        let first = words.first().map_or("", String::as_str);
        let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
        if words.len() > 1 || stem.len() < first.len() {
            series.entry(stem).or_default().push(at);
        }
    }
    for ((others, _), mut found) in axes {
        found.sort_unstable();
        let evidence = match found.len() {
            _ if found[0].axis != 0 => continue,
            1 if others.is_empty() => Evidence::OneAxis,
            1 => continue,
            _ if others.is_empty() => Evidence::PlainAxes,
            _ => Evidence::QualifiedAxes,
        };
        let columns = found.into_iter().map(|column| column.at).collect();
        groups.push(CoordinateGroup { evidence, columns });
    }
    // The names that are made up for a file with no header.
    series.remove("column");
    series.retain(|_, found| {
        found.len() > 1 && !groups.iter().any(|group| group.columns.contains(&found[0]))
    });
    for columns in series.into_values() {
        let evidence = Evidence::Series(Reverse(columns.len()));
        groups.push(CoordinateGroup { evidence, columns });
    }
}
