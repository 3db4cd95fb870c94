//! Colours for classes of values, safe for colour-blind readers.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Blue through white to red, after Brewer's RdBu. The darkest ends are left off, so that black
/// lines and labels stay legible.
const DIVERGING: [Colour; 7] = [
    [49, 116, 181],
    [103, 169, 207],
    [190, 218, 235],
    [247, 247, 245],
    [251, 204, 177],
    [239, 138, 98],
    [200, 62, 58],
];
/// Light yellow to blue, after Brewer's YlGnBu.
const SEQUENTIAL: [Colour; 5] =
    [[255, 255, 217], [199, 233, 180], [127, 205, 187], [65, 172, 196], [44, 117, 184]];

/// A way to colour values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    /// Blue below zero and red above, equally strong at equal distances.
    Diverging,
    /// From light to dark.
    Sequential,
}

impl Palette {
    /// The colour of each class between rising `edges`.
    pub fn colours(self, edges: &[f64]) -> Vec<Colour> {
        let middles: Vec<f64> = edges.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
        // A map of few classes stays pale, as its range is small.
        let reach = middles
            .iter()
            .fold(0.0, |reach: f64, middle| reach.max(middle.abs()))
            .max(3.5 * (edges[1] - edges[0]).min(0.1));
        let colour = |(class, middle): (usize, &f64)| match self {
            Self::Diverging => blend(&DIVERGING, 0.5 + 0.5 * middle / reach),
            Self::Sequential => blend(&SEQUENTIAL, (class as f64 + 0.5) / middles.len() as f64),
        };
        middles.iter().enumerate().map(colour).collect()
    }
}

fn blend(stops: &[Colour], share: f64) -> Colour {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let (from, to) = (stops[place.floor() as usize], stops[place.ceil() as usize]);
    std::array::from_fn(|i| {
        (f64::from(from[i]) + place.fract() * (f64::from(to[i]) - f64::from(from[i]))).round() as u8
    })
}

pub(crate) fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
