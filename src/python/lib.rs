//! The module `perdure._native`: the public Rust API, with numbers in the data's own units and
//! arrays as bytes. The Python package gives it units and data frames.

mod answers;
mod arguments;
mod failure;
mod graph;
mod patience;
mod reader;
mod stream;
mod units;
mod view;

use pyo3::prelude::*;

#[pymodule(name = "_native")]
mod native {
    #[pymodule_export]
    use super::graph::Graph;
    #[pymodule_export]
    use super::reader::{load_files, read};
    #[pymodule_export]
    use super::stream::{Feed, Stream};
    #[pymodule_export]
    use super::units::Units;
    #[pymodule_export]
    use super::view::View;
}
