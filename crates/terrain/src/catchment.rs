//! The whole basin above each outlet.

use geo::MultiPolygon;
use rayon::prelude::*;

use crate::labels::{self, UNMARKED};
use crate::survey::{Part, Sums};
use crate::{Drainage, Outlet, outline};

/// All that drains through an outlet, with any basins nested in it.
#[derive(Debug, Clone)]
pub struct Catchment {
    /// Valid polygons along the cells' sides, in columns and rows.
    pub outline: MultiPolygon,
    /// None without elevations.
    pub mean_elevation_m: Option<f64>,
    /// Rise over run, likewise.
    pub mean_slope: Option<f64>,
    /// The share of its area where the model has holes.
    pub share_in_holes: f64,
    /// Whether it may go on beyond the model.
    pub touches_edge: bool,
    /// The other outlets that its water passes, by their numbers, the nearest first.
    pub downstream: Vec<usize>,
}

impl Drainage {
    /// One for each outlet. Outlets in one cell have one basin, and neither is downstream of the other.
    pub fn catchments(mut self, outlets: &[Outlet]) -> Vec<Catchment> {
        // The labels take its place in memory.
        self.upstream_km2 = Vec::new();
        let mut marks: Vec<usize> = outlets.iter().map(|outlet| outlet.cell).collect();
        marks.sort_unstable();
        marks.dedup();
        let labels = labels::by_first_mark(&self.cells, &self.directions, &marks);
        let parts = self.survey(&labels, marks.len() + 1);

        let mut outlets_of = vec![Vec::new(); parts.len()];
        for (number, outlet) in outlets.iter().enumerate() {
            outlets_of[labels[outlet.cell] as usize].push(number);
        }
        let mut next_below = vec![None];
        for &cell in &marks {
            let label = self.downstream(cell).map(|next| labels[next]);
            next_below.push(label.filter(|&label| label != UNMARKED));
        }
        let all_below = |label: u32| {
            std::iter::successors(next_below[label as usize], |&label| next_below[label as usize])
        };
        let mut members_of: Vec<Vec<u32>> = (0..parts.len() as u32).map(|own| vec![own]).collect();
        for label in 1..parts.len() as u32 {
            for below in all_below(label) {
                members_of[below as usize].push(label);
            }
        }
        let of_outlet = |outlet: &Outlet| {
            let label = labels[outlet.cell];
            let downstream = all_below(label).flat_map(|below| outlets_of[below as usize].clone());
            self.joined(&parts, &members_of[label as usize], downstream.collect())
        };
        outlets.par_iter().map(of_outlet).collect()
    }

    fn joined(&self, parts: &[Part], members: &[u32], downstream: Vec<usize>) -> Catchment {
        let mut is_member = vec![false; parts.len()];
        for &label in members {
            is_member[label as usize] = true;
        }
        let mut sums = Sums::default();
        let mut touches_edge = false;
        let mut sides = Vec::new();
        for part in members.iter().map(|&label| &parts[label as usize]) {
            sums += part.sums;
            touches_edge |= part.touches_edge;
            for &(side, beyond) in &part.sides {
                if !is_member[beyond as usize] {
                    sides.push(side);
                }
            }
        }
        let mean = |sum: f64| self.ground.is_some().then_some(sum / sums.km2);
        Catchment {
            outline: outline::polygons(&self.cells, sides),
            mean_elevation_m: mean(sums.height),
            mean_slope: mean(sums.slope),
            share_in_holes: sums.holes_km2 / sums.km2,
            touches_edge,
            downstream,
        }
    }
}
