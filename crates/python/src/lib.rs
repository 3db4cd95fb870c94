//! `skewmap._engine`: `skewmap-grid` and `skewmap-floods` for the Python package, which alone calls it.
//!
//! The package turns what users give into plain arrays and kilometres, and the results into their
//! tables and rasters. `python/skewmap/_engine.pyi` declares all that is here.

mod floods;
mod geometry;
mod model;
mod points;
mod tracing;
mod variogram;
mod work;

#[pyo3::pymodule]
mod _engine {
    #[pymodule_export]
    use crate::floods::flood_frequency;
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::points::Points;
    #[pymodule_export]
    use crate::tracing::{bands, isolines};
}
