//! Finds gauges whose flows or areas are in another unit than the rest, where no input says so.

use std::f64::consts::PI;

use geo::{ChamberlainDuquetteArea, Coord, Vector2DOps};
use skewmap_hydro::KM2_PER_MI2;
use skewmap_study::Outline;

use crate::{FloodNetwork, mean, slope};

/// A cubic metre is 10^1.55 cubic feet. Few rivers are even this far from their neighbours.
const FAR_APART: f64 = 1.2;
const NEIGHBOURS: usize = 12;
/// Fewer odd gauges than this share, or than this number, may be springs, sinks or slips.
const LEAST_SHARE: f64 = 0.03;
const LEAST_COUNT: usize = 3;

/// The numbers of the fewer gauges, if the floods fall into two sets that are some 35 times apart.
pub fn flows_in_another_unit(network: &FloodNetwork) -> Vec<usize> {
    let pairs: Vec<(f64, f64)> = network
        .gauges
        .iter()
        .map(|gauge| (gauge.site.area_km2.log10(), gauge.curve.log_flow(0.1)))
        .collect();
    let exponent = slope(&pairs);
    let residuals: Vec<f64> = pairs.iter().map(|(area, flow)| flow - exponent * area).collect();
    let near_gauge =
        |gauge: usize| network.nearest(&network.gauges[gauge].site, NEIGHBOURS, Some(gauge));
    let neighbours: Vec<Vec<usize>> = (0..residuals.len()).map(near_gauge).collect();
    let findings = [
        apart_from_the_rest(&residuals),
        beyond_a_line(network, &neighbours, &residuals),
        unlike_neighbours(&neighbours, &residuals),
    ];
    let mut findings = findings.into_iter().map(|odd| enough(odd, residuals.len()));
    findings.find(|odd| !odd.is_empty()).unwrap_or_default()
}

/// The numbers of the gauges whose listed area is that of their outline in another unit, if they are many.
pub fn areas_in_another_unit(network: &FloodNetwork, outlines: &[Option<&Outline>]) -> Vec<usize> {
    let mut odd = Vec::new();
    for (number, (gauge, outline)) in network.gauges.iter().zip(outlines).enumerate() {
        let Some(outline) = outline else { continue };
        let measured_km2 = outline.polygons().chamberlain_duquette_unsigned_area() / 1e6;
        let apart = (gauge.site.area_km2 / measured_km2).ln().abs();
        if (apart - KM2_PER_MI2.ln()).abs() < 0.08 {
            odd.push(number);
        }
    }
    enough(odd, outlines.iter().flatten().count())
}

/// Whether some gauges' flows are in another unit than a model's, by how far their logarithms lie from its.
pub fn seem_in_other_units(mut differences: Vec<f64>) -> bool {
    differences.sort_by(f64::total_cmp);
    differences.get(differences.len() / 2).is_some_and(|median| median.abs() > FAR_APART)
}

fn enough(odd: Vec<usize>, among: usize) -> Vec<usize> {
    let is_enough = odd.len() >= LEAST_COUNT && odd.len() as f64 >= LEAST_SHARE * among as f64;
    if is_enough { odd } else { Vec::new() }
}

/// For two units that are mingled on the map.
fn unlike_neighbours(neighbours: &[Vec<usize>], residuals: &[f64]) -> Vec<usize> {
    let is_odd = |&gauge: &usize| {
        let mut others: Vec<f64> =
            neighbours[gauge].iter().map(|&other| residuals[other]).collect();
        others.sort_by(f64::total_cmp);
        (residuals[gauge] - others[others.len() / 2]).abs() > FAR_APART
    };
    (0..residuals.len()).filter(is_odd).collect()
}

/// For two units on either side of a border, in a region so varied that their floods overlap: the smaller
/// side of the straight line across which neighbours differ most.
fn beyond_a_line(
    network: &FloodNetwork,
    neighbours: &[Vec<usize>],
    residuals: &[f64],
) -> Vec<usize> {
    const DIRECTIONS: u32 = 8;
    const LEAST_PAIRS: f64 = 3.0 * NEIGHBOURS as f64;
    let count = residuals.len();
    let mut largest_step = FAR_APART;
    let mut fewer = Vec::new();
    for direction in 0..DIRECTIONS {
        let (north, east) = (PI * f64::from(direction) / f64::from(DIRECTIONS)).sin_cos();
        let along = |gauge: usize| {
            network.gauges[gauge].site.place().dot_product(Coord { x: east, y: north })
        };
        let mut order = network.all();
        order.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
        let mut ranks = vec![0; count];
        for (rank, &gauge) in order.iter().enumerate() {
            ranks[gauge] = rank;
        }
        // A pair crosses every line between its two ranks: it enters the sums at one, and leaves at the other.
        let mut changes = vec![(0.0, 0.0); count];
        for (gauge, near) in neighbours.iter().enumerate() {
            for &other in near {
                let sign = if ranks[gauge] < ranks[other] { 1.0 } else { -1.0 };
                let step = residuals[other] - residuals[gauge];
                for (end, pairs, step) in [(gauge, sign, step), (other, -sign, -step)] {
                    changes[ranks[end]].0 += pairs;
                    changes[ranks[end]].1 += step;
                }
            }
        }
        let (mut pairs, mut steps) = (0.0, 0.0);
        for (rank, change) in changes.into_iter().enumerate() {
            pairs += change.0;
            steps += change.1;
            if pairs >= LEAST_PAIRS && (steps / pairs).abs() > largest_step {
                largest_step = (steps / pairs).abs();
                let (before, after) = order.split_at(rank + 1);
                fewer = smaller_of(before, after);
            }
        }
    }
    fewer
}

fn smaller_of(first: &[usize], second: &[usize]) -> Vec<usize> {
    let mut smaller = if first.len() < second.len() { first.to_vec() } else { second.to_vec() };
    smaller.sort_unstable();
    smaller
}

/// For two units in a region of like rivers: the smaller side of the best cut into low and high, if hardly a
/// gauge lies between the two.
fn apart_from_the_rest(residuals: &[f64]) -> Vec<usize> {
    const MOST_BETWEEN: f64 = 0.07;
    let mut order: Vec<usize> = (0..residuals.len()).collect();
    order.sort_by(|&a, &b| residuals[a].total_cmp(&residuals[b]));
    let count = order.len() as f64;
    let centre = mean(residuals.iter().copied());
    let mut sum = 0.0;
    let mut best = (0.0, 0);
    for (place, &gauge) in order[..order.len() - 1].iter().enumerate() {
        sum += residuals[gauge] - centre;
        let below = (place + 1) as f64;
        let explained = sum * sum / (below * (count - below));
        if explained > best.0 {
            best = (explained, place + 1);
        }
    }
    let (low, high) = order.split_at(best.1);
    let [lower, upper] = [low, high].map(|side| mean(side.iter().map(|&gauge| residuals[gauge])));
    let is_between = |value: &&f64| (*value - 0.5 * (lower + upper)).abs() < 0.1 * (upper - lower);
    let between = residuals.iter().filter(is_between).count() as f64;
    let fewer = smaller_of(low, high);
    let are_apart = upper - lower > FAR_APART && between < MOST_BETWEEN * 2.0 * fewer.len() as f64;
    if are_apart { fewer } else { Vec::new() }
}
