//! A result that follows the sliders.

use std::sync::Mutex;

use perdure::Update;
use pyo3::prelude::*;

use super::answers::Rows;
use super::failure::Outcome;
use super::patience::{detached, unshared};

#[pyclass]
pub struct View(pub Mutex<perdure::View>);

#[pymethods]
impl View {
    /// The added results, and the removed ones.
    fn update(
        &mut self,
        tau: Option<f64>,
        eps: Option<f64>,
        radius: Option<f64>,
        bridge: Option<f64>,
        progress: &Bound<'_, PyAny>,
    ) -> Outcome<(Rows, Rows)> {
        let mut update = Update::new();
        update = tau.map_or(update, |tau| update.tau(tau));
        update = eps.map_or(update, |eps| update.eps(eps));
        update = radius.map_or(update, |radius| update.radius(radius));
        update = bridge.map_or(update, |bridge| update.bridge(bridge));
        let view = unshared(&mut self.0);
        let delta = detached(progress, |patience| patience.finish(view.begin_update(update)?))?;
        Ok((Rows::of_batch(&delta.added), Rows::of_batch(&delta.removed)))
    }

    fn __len__(&mut self) -> usize {
        unshared(&mut self.0).len()
    }
}
