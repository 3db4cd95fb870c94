//! A raster, packed small enough to travel in a page.

use base64::Engine;
use serde_json::{Value, json};

use crate::pdf::deflated;

/// Each value is rounded to a millionth or so of their range.
const DIGITS: f64 = 5.0;

/// The cells of a raster whose north is up.
#[derive(Debug, Clone)]
pub struct Cells {
    geotransform: [f64; 6],
    size: [usize; 2],
    step: f64,
    /// For each cell a varint: 0 for no value, or else one more than the zigzag of its miss, in steps,
    /// from the plane through its three earlier neighbours. Deflated, and in Base64.
    packed: String,
}

impl Cells {
    /// `values` are in rows of `cols`, and `geotransform` is in GDAL's order.
    pub fn new(values: &[f32], cols: usize, geotransform: [f64; 6]) -> Self {
        let known = values.iter().filter(|value| value.is_finite()).map(|&value| f64::from(value));
        let least = known.clone().fold(f64::INFINITY, f64::min);
        let most = known.fold(f64::NEG_INFINITY, f64::max);
        let range = (most - least).max(0.01 * most.abs());
        let step = if range.is_normal() { 10f64.powf(range.log10().floor() - DIGITS) } else { 1.0 };

        let mut bytes = Vec::with_capacity(values.len());
        let mut above = vec![0_i64; cols + 1];
        for row in values.chunks(cols) {
            let mut own = vec![0_i64; cols + 1];
            for (col, &value) in row.iter().enumerate() {
                let guess = own[col] + above[col + 1] - above[col];
                let mut code = 0;
                own[col + 1] = own[col];
                if value.is_finite() {
                    own[col + 1] = (f64::from(value) / step).round() as i64;
                    let miss = own[col + 1] - guess;
                    code = ((miss << 1) ^ (miss >> 63)) as u64 + 1;
                }
                while code >= 128 {
                    bytes.push((code & 127) as u8 | 128);
                    code >>= 7;
                }
                bytes.push(code as u8);
            }
            above = own;
        }
        let packed = base64::engine::general_purpose::STANDARD.encode(deflated(&bytes));
        Self { geotransform, size: [cols, values.len() / cols], step, packed }
    }

    /// What it adds to a page.
    pub fn bytes(&self) -> usize {
        self.packed.len()
    }

    pub(super) fn data(&self) -> Value {
        let Self { geotransform, size, step, packed } = self;
        json!({"geotransform": geotransform, "size": size, "step": step, "packed": packed})
    }
}
