//! Colours for classes of values, safe for colour-blind readers.

/// Red, green and blue.
pub type Colour = [u8; 3];

/// Blue through white to red, after Brewer's RdBu. The darkest ends are left off, so that black
/// lines and labels stay legible.
const BLUE_RED: [Colour; 7] = [
    [49, 116, 181],
    [103, 169, 207],
    [190, 218, 235],
    [247, 247, 245],
    [251, 204, 177],
    [239, 138, 98],
    [200, 62, 58],
];
/// Light yellow to blue, after Brewer's YlGnBu.
const YELLOW_BLUE: [Colour; 5] =
    [[255, 255, 217], [199, 233, 180], [127, 205, 187], [65, 172, 196], [44, 117, 184]];

/// After Brewer's BrBG.
const BROWN_GREEN: [Colour; 5] =
    [[176, 118, 44], [223, 194, 125], [245, 245, 245], [128, 205, 193], [33, 145, 130]];
/// After Brewer's YlOrRd.
const YELLOW_RED: [Colour; 5] =
    [[255, 255, 204], [254, 217, 118], [253, 161, 70], [245, 98, 50], [210, 45, 45]];
/// After van der Walt and Smith's viridis, from its light end.
const VIRIDIS: [Colour; 5] =
    [[253, 231, 37], [122, 209, 81], [34, 168, 132], [42, 120, 142], [72, 82, 150]];
const GREY: [Colour; 2] = [[248, 248, 248], [115, 115, 115]];

/// A way to colour values, from low to high.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Palette {
    /// Blue through white to red.
    BlueRed,
    /// Brown through white to green.
    BrownGreen,
    /// Light yellow to blue.
    YellowBlue,
    /// Light yellow to red.
    YellowRed,
    /// Yellow through green to violet.
    Viridis,
    /// Light to dark grey.
    Grey,
}

/// The colours that values are shown in.
#[derive(Debug, Clone)]
pub struct Ramp {
    stops: Vec<Colour>,
    /// Whether its middle stands for zero, where values have both signs.
    diverges: bool,
    /// Whether the end classes take the end stops themselves, and as many classes as stops take one each.
    is_exact: bool,
    /// Where it diverges, it is at full strength no nearer to zero than this.
    least_reach: f64,
}

impl Ramp {
    /// That of a palette.
    pub fn of(palette: Palette) -> Self {
        let stops: &[Colour] = match palette {
            Palette::BlueRed => &BLUE_RED,
            Palette::BrownGreen => &BROWN_GREEN,
            Palette::YellowBlue => &YELLOW_BLUE,
            Palette::YellowRed => &YELLOW_RED,
            Palette::Viridis => &VIRIDIS,
            Palette::Grey => &GREY,
        };
        let diverges = matches!(palette, Palette::BlueRed | Palette::BrownGreen);
        Self { stops: stops.to_vec(), diverges, is_exact: false, least_reach: 0.0 }
    }

    /// Through the user's own colours, from low to high. None if there are none.
    pub fn through(stops: &[Colour]) -> Option<Self> {
        let is_pale = |colour: Colour| colour.iter().all(|&part| part >= 224);
        let diverges = stops.len() >= 3 && stops.len() % 2 == 1 && is_pale(stops[stops.len() / 2]);
        (!stops.is_empty()).then(|| Self {
            stops: stops.to_vec(),
            diverges,
            is_exact: true,
            least_reach: 0.0,
        })
    }

    /// No stronger than on a map whose values run to `reach` either way.
    #[must_use]
    pub fn reaching(self, reach: f64) -> Self {
        Self { least_reach: reach, ..self }
    }

    /// From high to low.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.stops.reverse();
        self
    }
}

/// The colour of each class between rising `edges`. For values that `are_signed`, a ramp with a
/// white middle puts it at zero, and is equally strong at equal distances from there.
pub fn class_colours(ramp: &Ramp, edges: &[f64], are_signed: bool) -> Vec<Colour> {
    let stops = &ramp.stops;
    if ramp.is_exact && stops.len() + 1 == edges.len() {
        return stops.clone();
    }
    let diverges = are_signed && ramp.diverges;
    let middles: Vec<f64> = edges.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
    // A map of few classes stays pale, as its range is small.
    let least_reach = ramp.least_reach.max(3.5 * (edges[1] - edges[0]).min(0.1));
    let reach = middles.iter().fold(least_reach, |reach, middle| reach.max(middle.abs()));
    let colour = |(class, middle): (usize, &f64)| {
        let inset = if ramp.is_exact && middles.len() > 1 { 0.0 } else { 0.5 };
        let rank = (class as f64 + inset) / (middles.len() as f64 - 1.0 + 2.0 * inset);
        blend(stops, if diverges { 0.5 + 0.5 * middle / reach } else { rank })
    };
    middles.iter().enumerate().map(colour).collect()
}

fn blend(stops: &[Colour], share: f64) -> Colour {
    let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    let (from, to) = (stops[place.floor() as usize], stops[place.ceil() as usize]);
    std::array::from_fn(|i| {
        (f64::from(from[i]) + place.fract() * (f64::from(to[i]) - f64::from(from[i]))).round() as u8
    })
}

/// As in `#c83e3a`.
pub fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
