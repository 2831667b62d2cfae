//! Amounts and times, from their text.

use pyo3::prelude::*;

use super::failure::Outcome;

#[pyclass(frozen)]
pub struct Units(pub perdure::Units);

#[pymethods]
impl Units {
    #[new]
    fn new(
        has_dates: bool,
        is_on_earth: bool,
        time_unit: Option<&str>,
        length_unit: Option<&str>,
    ) -> Outcome<Self> {
        let mut units = perdure::Units::default();
        units = time_unit.map_or(Ok(units), |word| units.time_unit(word))?;
        units = length_unit.map_or(Ok(units), |word| units.length_unit(word))?;
        units = if has_dates { units.dates() } else { units };
        Ok(Self(if is_on_earth { units.on_earth() } else { units }))
    }

    #[getter]
    fn has_dates(&self) -> bool {
        self.0.has_dates()
    }

    fn length(&self, name: &str, text: &str) -> Outcome<f64> {
        Ok(self.0.length(name, text)?.amount())
    }

    fn duration(&self, name: &str, text: &str) -> Outcome<f64> {
        Ok(self.0.duration(name, text)?.amount())
    }

    fn speed(&self, name: &str, text: &str) -> Outcome<f64> {
        Ok(self.0.speed(name, text)?.amount())
    }

    fn time(&self, name: &str, text: &str) -> Outcome<f64> {
        Ok(self.0.time(name, text)?)
    }
}
