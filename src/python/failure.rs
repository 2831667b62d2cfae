//! Errors, as Python's exceptions.

use perdure::{Error, ReadOption, Spelling};
use pyo3::prelude::*;

pyo3::import_exception!(perdure._notes, PerdureError);

pub type Outcome<T> = Result<T, Failure>;

pub enum Failure {
    Ours(Error),
    /// Such as the `KeyboardInterrupt` of Ctrl-C.
    Pythons(PyErr),
}

pub fn option_name(option: Option<ReadOption>) -> Option<String> {
    option.map(|option| option.as_str().replace('-', "_"))
}

pub fn refusal(code: &'static str, message: String) -> Failure {
    Failure::Pythons(PerdureError::new_err((message, code)))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Ours(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Pythons(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Pythons(error) => error,
            Failure::Ours(error) => PerdureError::new_err((
                error.message(Spelling::SnakeCase),
                error.code().as_str(),
                option_name(error.option()),
            )),
        }
    }
}
