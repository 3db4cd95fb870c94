//! Chooses levels, as clean decimals.

use crate::error::{Error, MAX_LEVELS};

/// Which levels to draw.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Levels {
    /// The multiples of this step.
    Interval(f64),
    /// These, in any order.
    Listed(Vec<f64>),
    /// The multiples of a round step that gives about ten.
    Automatic,
    /// About ten round levels at even ratios, such as 1, 2, 5, 10 and 20. For values that span less than
    /// a factor of five, the automatic ones.
    Logarithmic,
}

impl Levels {
    /// The multiples of `step`.
    pub fn every(step: f64) -> Self {
        Self::Interval(step)
    }
}

/// The edges of the bands that cover a range of values, rising.
///
/// A band holds its lower edge, and the last its upper edge too. Only the inner edges are drawn as
/// lines, so a level equal to the least or the greatest value draws none.
#[derive(Debug, Clone, PartialEq)]
pub struct Classes(Vec<f64>);

impl Classes {
    /// Covers `min` to `max`. Levels are compared in single precision, as the values are stored.
    pub fn covering(levels: &Levels, min: f32, max: f32) -> Result<Self, Error> {
        let low = f64::from(min);
        let high = f64::from(max);
        let span = if high > low { high - low } else { low.abs().max(1.0) };
        let multiples = |step: f64| {
            let first = (low / step).floor() - 1.0;
            let last = (high / step).ceil() + 1.0;
            if !(0.0..=(MAX_LEVELS + 3) as f64).contains(&(last - first)) {
                return Err(Error::TooManyLevels { min, max, interval: step });
            }
            Ok((0..=(last - first) as u32).map(|i| clean((first + f64::from(i)) * step)).collect())
        };
        let mut candidates: Vec<f64> = match levels {
            Levels::Interval(step) if !(*step > 0.0 && step.is_finite()) => {
                return Err(Error::Level(*step));
            }
            Levels::Interval(step) => multiples(*step)?,
            Levels::Automatic => multiples(round_step(span / 10.0))?,
            Levels::Logarithmic => match at_even_ratios(low, high) {
                Some(levels) => levels,
                None => multiples(round_step(span / 10.0))?,
            },
            Levels::Listed(listed) if listed.len() > MAX_LEVELS => {
                return Err(Error::TooManyListed);
            }
            Levels::Listed(listed) => listed.iter().map(|&level| clean(level)).collect(),
        };
        if let Some(&level) = candidates.iter().find(|level| !level.is_finite()) {
            return Err(Error::Level(level));
        }
        candidates.sort_by(f64::total_cmp);
        candidates.dedup_by_key(|level| *level as f32);

        let fine = round_step(span / 100.0);
        let below = candidates.iter().copied().rfind(|&level| level as f32 <= min);
        let above =
            candidates.iter().copied().find(|&level| level as f32 >= max && level as f32 > min);
        let mut edges = vec![below.unwrap_or_else(|| clean((low / fine).floor() * fine))];
        edges
            .extend(candidates.iter().filter(|&&level| min < level as f32 && (level as f32) < max));
        edges.push(above.unwrap_or_else(|| clean(((high / fine).floor() + 1.0) * fine)));
        Ok(Self(edges))
    }

    /// None unless there are two or more edges, which are finite and rise.
    pub fn between(edges: Vec<f64>) -> Option<Self> {
        let rises =
            edges.windows(2).all(|pair| pair[0] <= pair[1] && (pair[1] - pair[0]).is_finite());
        (edges.len() >= 2 && rises).then_some(Self(edges))
    }

    /// All edges; at least two.
    pub fn edges(&self) -> &[f64] {
        &self.0
    }

    /// The levels that are drawn as lines.
    pub fn levels(&self) -> &[f64] {
        &self.0[1..self.0.len() - 1]
    }
}

/// Levels from below `low` to above `high`. Values down to zero share a class from a thousandth of the highest.
fn at_even_ratios(low: f64, high: f64) -> Option<Vec<f64>> {
    const MOST_CLASSES: f64 = 12.0;
    const SERIES: [&[f64]; 4] =
        [&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
    let least = if low > 0.0 { low } else { high / 1000.0 };
    let decades = Some((high / least).log10()).filter(|_| high > 0.0 && high >= 5.0 * least)?;
    let fits = |series: &&[f64]| series.len() as f64 * decades <= MOST_CLASSES;
    let series = SERIES.into_iter().find(fits).unwrap_or(&[1.0]);
    let mut levels = Vec::new();
    for power in least.log10().floor() as i32..=high.log10().ceil() as i32 {
        levels.extend(series.iter().map(|factor| clean(factor * 10f64.powi(power))));
    }
    if low <= 0.0 {
        levels.retain(|&level| level >= least);
        levels.push(0.0);
    }
    Some(levels)
}

/// Rounds away floating-point noise: 0.30000000000000004 becomes 0.3, and -0 becomes 0.
pub fn clean(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value) + 0.0
}

/// The nearest of 1, 2 and 5 times a power of ten.
pub fn round_step(step: f64) -> f64 {
    let power = 10f64.powf(step.log10().floor());
    let off = |factor: &f64| (factor * power / step).ln().abs();
    let nearest = [1.0, 2.0, 5.0, 10.0].into_iter().min_by(|a, b| off(a).total_cmp(&off(b)));
    clean(nearest.unwrap_or(1.0) * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edges(levels: Levels, min: f32, max: f32) -> String {
        format!("{:?}", Classes::covering(&levels, min, max).unwrap().edges())
    }

    #[test]
    fn levels_are_clean_decimals() {
        let expected = "[-0.4, -0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]";
        assert_eq!(edges(Levels::Interval(0.1), -0.35, 0.75), expected);
    }

    #[test]
    fn a_level_equal_to_an_extreme_is_an_edge_but_not_a_line() {
        assert_eq!(edges(Levels::Interval(0.5), 0.5, 1.5), "[0.5, 1.0, 1.5]");
        assert_eq!(edges(Levels::Interval(0.1), 0.7, 0.7), "[0.7, 0.8]");
    }

    #[test]
    fn listed_levels_get_outer_bands() {
        assert_eq!(
            edges(Levels::Listed(vec![5.0, 2.0, 5.0, 99.0]), 0.33, 9.0),
            "[0.3, 2.0, 5.0, 99.0]"
        );
    }

    #[test]
    fn logarithmic_levels_are_round_and_at_even_ratios() {
        assert_eq!(
            edges(Levels::Logarithmic, 3.0, 800.0),
            "[2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0]"
        );
        assert_eq!(
            edges(Levels::Logarithmic, 0.0, 40.0),
            "[0.0, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0]"
        );
        assert_eq!(
            edges(Levels::Logarithmic, 100.0, 130.0),
            edges(Levels::Automatic, 100.0, 130.0)
        );
    }

    #[test]
    fn too_many_levels_are_refused() {
        assert!(Classes::covering(&Levels::Interval(1e-300), 0.0, 1e30).is_err());
    }
}
