//! Reads `world.bin`, which `scripts/make-basemap` writes.
//!
//! The file is a run of records, made of whole numbers in zigzag varints. A record has its kind; its
//! rank; its west, south, east and north edges; the length and text of its names; and the length and bytes of
//! its body. The body has, for each ring, a count of vertices and then each vertex as a step from
//! the one before. A polygon's outer ring comes first.

use geo::{Coord, LineString, Polygon, Rect};

static WORLD: &[u8] = include_bytes!("../world.bin");
const STEPS_PER_DEGREE: f64 = 500.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Land,
    Lake,
    River,
    CountryBorder,
    StateBorder,
    State,
    Town,
}

/// In the order of their numbers in the file.
const KINDS: [Kind; 7] = [
    Kind::Land,
    Kind::Lake,
    Kind::River,
    Kind::CountryBorder,
    Kind::StateBorder,
    Kind::State,
    Kind::Town,
];

pub(crate) struct Record {
    pub(crate) kind: Kind,
    /// Natural Earth's, for rivers and towns: 0 is for a map of the world, and 10 for one of a state.
    pub(crate) rank: i64,
    pub(crate) span: Rect,
    /// Empty if it has none.
    pub(crate) name: &'static str,
    /// Empty unless it is a part of a state.
    pub(crate) country: &'static str,
    body: &'static [u8],
}

struct Reader(&'static [u8]);

impl Reader {
    fn number(&mut self) -> Option<i64> {
        let mut zigzag = 0;
        for shift in (0..63).step_by(7) {
            let byte = *self.0.split_off_first()?;
            zigzag |= i64::from(byte & 127) << shift;
            if byte < 128 {
                break;
            }
        }
        Some((zigzag >> 1) ^ -(zigzag & 1))
    }

    fn steps(&mut self) -> Option<Coord> {
        Some(Coord { x: self.number()? as f64, y: self.number()? as f64 })
    }

    fn bytes(&mut self) -> Option<&'static [u8]> {
        let length = self.number()? as usize;
        self.0.split_off(..length)
    }

    fn record(&mut self) -> Option<Record> {
        let kind = *KINDS.get(self.number()? as usize)?;
        let rank = self.number()?;
        let span = Rect::new(self.steps()? / STEPS_PER_DEGREE, self.steps()? / STEPS_PER_DEGREE);
        let names = std::str::from_utf8(self.bytes()?).ok()?;
        let (name, country) = names.split_once('\t').unwrap_or((names, ""));
        Some(Record { kind, rank, span, name, country, body: self.bytes()? })
    }
}

pub(crate) fn records() -> impl Iterator<Item = Record> {
    let mut reader = Reader(WORLD);
    std::iter::from_fn(move || reader.record())
}

impl Record {
    pub(crate) fn lines(&self) -> Vec<LineString> {
        let (mut reader, mut at, mut lines) = (Reader(self.body), Coord::zero(), Vec::new());
        while let Some(count) = reader.number() {
            let mut line = Vec::new();
            for _ in 0..count {
                at = at + reader.steps().unwrap_or_default();
                line.push(at / STEPS_PER_DEGREE);
            }
            lines.push(LineString(line));
        }
        lines
    }

    pub(crate) fn polygon(&self) -> Polygon {
        let mut rings = self.lines().into_iter();
        Polygon::new(rings.next().unwrap_or(LineString::empty()), rings.collect())
    }
}
