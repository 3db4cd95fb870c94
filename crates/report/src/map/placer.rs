//! Finds every text of a map a place where it covers no other text and no symbol, and few lines.

use super::frame::Frame;
use crate::svg::Point;

/// So many free places are weighed before the best is taken.
const MOST_TRIED: usize = 250;
/// Each place further down a list must spare this many points of line to be preferred.
const COST_OF_RANK: f64 = 0.3;
/// A leader that passes under another symbol may be taken for that one's.
const COST_OF_HIDING: f64 = 20.0;

/// A rectangle of the page, which may be turned.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub(super) middle: Point,
    pub(super) half: Point,
    /// Clockwise.
    pub(super) degrees: f64,
}

impl Spot {
    pub(super) fn upright(middle: Point, half: Point) -> Self {
        Self { middle, half, degrees: 0.0 }
    }

    /// From `a` to `b`, turned so that a text in it is not upside down.
    pub(super) fn along(a: Point, b: Point, half_height: f64) -> Self {
        Self {
            middle: ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0),
            half: (distance(a, b) / 2.0, half_height),
            degrees: ((b.1 - a.1) / (b.0 - a.0)).atan().to_degrees().round(),
        }
    }

    /// How far it reaches from its middle, across and down the page.
    fn reach(self) -> Point {
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        let (long, short) = self.half;
        (long * cos.abs() + short * sin.abs(), long * sin.abs() + short * cos.abs())
    }
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

/// A place that a text might take.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) spot: Spot,
    /// A line from what it names, if it stands apart.
    pub(super) leader: Option<[Point; 2]>,
}

impl From<Spot> for Candidate {
    fn from(spot: Spot) -> Self {
        Self { spot, leader: None }
    }
}

/// The places of a text of this `half` size around a symbol of a `radius`, each of the `gaps` away. One
/// that is not next to the symbol has a leader.
pub(super) fn around(at: Point, radius: f64, half: Point, gaps: &[f64]) -> Vec<Candidate> {
    const BEARINGS: [f64; 16] = [
        0.0, 180.0, -90.0, 90.0, -40.0, 40.0, -140.0, 140.0, -20.0, 20.0, -160.0, 160.0, -65.0,
        65.0, -115.0, 115.0,
    ];
    let mut candidates = Vec::new();
    for &gap in gaps {
        for (sin, cos) in BEARINGS.map(|bearing| bearing.to_radians().sin_cos()) {
            let out = |length: f64| (at.0 + length * cos, at.1 + length * sin);
            let edge = radius + 1.5;
            let (x, y) = out(edge + gap);
            let shift = |along: f64| (2.0 * along).clamp(-1.0, 1.0);
            let spot = Spot::upright((x + half.0 * shift(cos), y + half.1 * shift(sin)), half);
            let leader = (gap > 3.0).then(|| [out(edge + 0.5), (x, y)]);
            // A level leader before a number would be read as its minus sign.
            if leader.is_none() || cos < 0.85 {
                candidates.push(Candidate { spot, leader });
            }
        }
    }
    candidates
}

#[derive(Clone, Copy, PartialEq)]
enum Taken {
    No,
    BySymbol,
    ByText,
}

/// What each point of a frame holds.
pub(super) struct Placer {
    corner: Point,
    cols: usize,
    rows: usize,
    taken: Vec<Taken>,
    /// The number of the last line that crosses it; 0 for none.
    lines: Vec<u32>,
}

impl Placer {
    pub(super) fn new(frame: &Frame) -> Self {
        let cols = frame.size.0 as usize;
        let rows = frame.size.1 as usize;
        let cells = cols * rows;
        Self {
            corner: frame.corner,
            cols,
            rows,
            taken: vec![Taken::No; cells],
            lines: vec![0; cells],
        }
    }

    fn cell(&self, (x, y): Point) -> Option<usize> {
        let col = (x - self.corner.0).floor();
        let row = (y - self.corner.1).floor();
        let is_inside =
            (0.0..self.cols as f64).contains(&col) && (0.0..self.rows as f64).contains(&row);
        is_inside.then(|| row as usize * self.cols + col as usize)
    }

    /// Each point that a spot touches; None for one beyond the frame.
    fn cells(&self, spot: Spot) -> impl Iterator<Item = Option<usize>> {
        let (sin, cos) = spot.degrees.to_radians().sin_cos();
        let (wide, high) = spot.reach();
        let (x, y) = (spot.middle.0 - self.corner.0, spot.middle.1 - self.corner.1);
        let cols = (x - wide).floor() as i64..=(x + wide).floor() as i64;
        let rows = (y - high).floor() as i64..=(y + high).floor() as i64;
        let slack = 0.5 * (sin.abs() + cos.abs());
        let all = rows
            .flat_map(move |row| cols.clone().map(move |col| (col as f64 + 0.5, row as f64 + 0.5)));
        let touched = all.filter(move |&(col, row)| {
            let along = (col - x) * cos + (row - y) * sin;
            let across = (row - y) * cos - (col - x) * sin;
            along.abs() <= spot.half.0 + slack && across.abs() <= spot.half.1 + slack
        });
        touched.map(|(col, row)| self.cell((self.corner.0 + col, self.corner.1 + row)))
    }

    fn take(&mut self, spot: Spot) {
        for cell in self.cells(spot).flatten().collect::<Vec<_>>() {
            self.taken[cell] = Taken::ByText;
        }
    }

    /// Keeps texts off a round symbol.
    pub(super) fn add_symbol(&mut self, at: Point, radius: f64) {
        for cell in self.cells(Spot::upright(at, (radius, radius))).flatten().collect::<Vec<_>>() {
            let col = (cell % self.cols) as f64 + 0.5;
            let row = (cell / self.cols) as f64 + 0.5;
            if distance((self.corner.0 + col, self.corner.1 + row), at) <= radius + 0.3 {
                self.taken[cell] = Taken::BySymbol;
            }
        }
    }

    /// How many points of symbols a leader passes under; None if it crosses a text.
    fn symbols_over(&self, leader: Spot) -> Option<usize> {
        let mut count = 0;
        for cell in self.cells(leader) {
            let taken = Some(self.taken[cell?]).filter(|&taken| taken != Taken::ByText)?;
            count += usize::from(taken == Taken::BySymbol);
        }
        Some(count)
    }

    pub(super) fn is_free(&self, spot: Spot) -> bool {
        self.lines_under(spot, 0).is_some()
    }

    /// Notes a line that texts had better not cover. Its `number` is not 0.
    pub(super) fn add_line(&mut self, points: &[Point], number: u32) {
        for pair in points.windows(2) {
            let [a, b] = [pair[0], pair[1]];
            let steps = distance(a, b).ceil().min(4000.0);
            for step in 0..steps as u32 {
                let share = f64::from(step) / steps;
                if let Some(cell) =
                    self.cell((a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1)))
                {
                    self.lines[cell] = number;
                }
            }
        }
    }

    /// How many points of lines but its `own` a spot covers; None if it is not free.
    fn lines_under(&self, spot: Spot, own: u32) -> Option<usize> {
        if self.taken[self.cell(spot.middle)?] != Taken::No {
            return None;
        }
        let mut count = 0;
        for cell in self.cells(spot) {
            let cell = cell.filter(|&cell| self.taken[cell] == Taken::No)?;
            count += usize::from(self.lines[cell] != 0 && self.lines[cell] != own);
        }
        Some(count)
    }

    /// Takes the free candidate that covers least of the lines but its `own`, the earlier the better.
    /// Returns it with its place in the list.
    pub(super) fn place(
        &mut self,
        candidates: impl IntoIterator<Item = Candidate>,
        own: u32,
    ) -> Option<(usize, Candidate)> {
        let leader_of =
            |candidate: &Candidate| candidate.leader.map(|[a, b]| Spot::along(a, b, 0.1));
        let mut best = None;
        let mut least = f64::INFINITY;
        let mut tried = 0;
        for (place, candidate) in candidates.into_iter().enumerate() {
            let for_rank = COST_OF_RANK * tried as f64;
            if for_rank >= least || tried == MOST_TRIED {
                break;
            }
            let Some(covered) = self.lines_under(candidate.spot, own) else { continue };
            let Some(hidden) =
                leader_of(&candidate).map_or(Some(0), |leader| self.symbols_over(leader))
            else {
                continue;
            };
            tried += 1;
            let cost = covered as f64 + COST_OF_HIDING * hidden as f64 + for_rank;
            if cost < least {
                least = cost;
                best = Some((place, candidate));
            }
        }
        let (_, candidate) = best?;
        self.take(candidate.spot);
        if let Some(leader) = leader_of(&candidate) {
            self.take(leader);
        }
        best
    }
}
