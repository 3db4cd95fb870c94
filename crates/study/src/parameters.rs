//! The numbers that a method is fitted with.

use skewmap_surface::{FieldMixture, Lambda, Variogram};

/// How much a grid is smoothed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Smooth {
    /// Not at all.
    None,
    /// By this multiple of the automatic length.
    Automatic(f64),
    /// By this length.
    Km(f64),
}

/// Each method reads those that concern it.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameters {
    /// How many of the nearest stations count; None for all.
    pub neighbours: Option<usize>,
    /// How far a station counts; None for the method's own default.
    pub radius_km: Option<f64>,
    /// The power of distance that a weight falls with.
    pub power: f64,
    /// The smoothing of the grid.
    pub smooth: Smooth,
    /// Take the neighbours, power and smoothing of least MPRESS instead.
    pub is_searched: bool,
    /// The spline's stiffness.
    pub lambda: Lambda,
    /// The spline's terms; None for as many as are quick to fit once.
    pub knots: Option<usize>,
    /// What the user says of kriging's field.
    pub variogram: Option<Variogram>,
    /// Kriging's field; None to estimate it from the data.
    pub field: Option<FieldMixture>,
}

impl Default for Parameters {
    /// The papers' practice: 20 neighbours, power 1, unsmoothed.
    fn default() -> Self {
        Self {
            neighbours: Some(20),
            radius_km: None,
            power: 1.0,
            smooth: Smooth::None,
            is_searched: false,
            lambda: Lambda::Gcv,
            knots: None,
            variogram: None,
            field: None,
        }
    }
}
