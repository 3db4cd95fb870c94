//! WATSTORE card images, the fixed-column peak files that PeakFQ reads.

use skewmap_hydro::{FlowUnit, Peak, SkewOption, Specification};

use crate::cells::{codes, date};
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::{Error, KM2_PER_MI2, LonLat, Origin, Station};

pub(crate) fn recognises(text: &str) -> bool {
    let is_peak_card = |line: &str| {
        line.starts_with('3')
            && !line.contains(['\t', ';', '|'])
            && line.get(..20).is_some_and(|start| !start.contains(','))
            && line.get(16..20).is_some_and(|year| year.bytes().all(|digit| digit.is_ascii_digit()))
    };
    let mut cards = text
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.starts_with('*'))
        .take(50)
        .peekable();
    cards.peek().is_some_and(|first| first.starts_with(['Z', 'H', 'N', 'Y', 'I', '2', '3']))
        && cards.any(is_peak_card)
}

pub(crate) fn read(name: &str, text: &str, inventory: &mut Inventory) -> Result<(), Error> {
    let mut current: Option<Station> = None;
    for (origin, line) in super::numbered_lines(name, text)
        .filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('*'))
    {
        let card = Card { characters: line.chars().collect(), origin };
        let id = card.text(2, 16);
        if !id.is_empty() && current.as_ref().is_none_or(|station| station.id != id) {
            current
                .replace(Station::new(&id, card.origin.clone()))
                .map(|done| inventory.add(done))
                .transpose()?;
        }
        let station = current.as_mut().ok_or_else(|| card.fault(2, 16, "is not a station id"))?;
        match card.characters[0] {
            'H' => card.read_header(station)?,
            'N' => {
                station.details_mut().name = Some(card.text(17, 64)).filter(|name| !name.is_empty())
            }
            'I' => station.details_mut().specification = Some(Box::new(card.read_options()?)),
            '3' => {
                let peak = card.read_peak()?;
                let since = card.text(56, 59).parse().ok();
                let since = since.filter(|since| (100..=peak.year).contains(since));
                station.details_mut().highest_since.extend(since.map(|since| (peak.year, since)));
                station.details_mut().peaks.push(peak);
            }
            // USGS's cards hold cubic feet a second. Those that others write may hold any unit.
            'Z' if card.text(33, 37) == "USGS" => {
                station.details_mut().flow_unit = Some(FlowUnit::CubicFeet)
            }
            'Z' | 'Y' | '2' | '4' => {}
            _ => {
                return Err(card.fault(
                    1,
                    1,
                    "is not a WATSTORE card type (Z, H, N, Y, I, 2, 3, 4 or *)",
                ));
            }
        }
    }
    current.map_or(Ok(()), |station| inventory.add(station))
}

struct Card {
    characters: Vec<char>,
    origin: Origin,
}

impl Card {
    /// Columns count from 1, and a line may stop short.
    fn text(&self, first: usize, last: usize) -> String {
        self.characters.iter().take(last).skip(first - 1).collect::<String>().trim().to_owned()
    }

    fn fault(&self, first: usize, last: usize, problem: &str) -> Error {
        let value = quoted(&self.text(first, last));
        Error::new(
            &self.origin,
            format!(
                "{value} in columns {first} to {last} {problem}; check that the line's columns have not shifted"
            ),
        )
    }

    fn number(
        &self,
        first: usize,
        last: usize,
        range: std::ops::RangeInclusive<f64>,
    ) -> Result<Option<f64>, Error> {
        let text = self.text(first, last);
        let value = super::number(&text).filter(|value| range.contains(value));
        if value.is_some() || text.is_empty() {
            Ok(value)
        } else {
            Err(self.fault(first, last, "is not a number that can stand there"))
        }
    }

    fn amount(&self, first: usize, last: usize) -> Result<Option<f64>, Error> {
        Ok(self.number(first, last, 0.0..=1e15)?.filter(|&amount| amount > 0.0))
    }

    /// Degrees from `first` to `last`, then two columns each of minutes and seconds.
    fn angle(&self, first: usize, last: usize, most: f64) -> Result<Option<f64>, Error> {
        let part = |first: usize| Ok(self.number(first, first + 1, 0.0..=60.0)?.unwrap_or(0.0));
        let fraction = part(last + 1)? / 60.0 + part(last + 3)? / 3600.0;
        Ok(self.number(first, last, 0.0..=most)?.map(|degrees| degrees + fraction))
    }

    fn read_header(&self, station: &mut Station) -> Result<(), Error> {
        let place = self
            .angle(17, 18, 89.0)?
            .zip(self.angle(23, 25, 359.0)?)
            .filter(|&place| place != (0.0, 0.0));
        station.gauge = place.map(|(lat, west)| LonLat {
            lon: if west > 180.0 { 360.0 - west } else { -west },
            lat,
        });
        let first = if self.has_long_unit_code() { 53 } else { 49 };
        station.details_mut().area_km2 =
            self.amount(first, first + 6)?.map(|area| area * KM2_PER_MI2);
        Ok(())
    }

    /// A hydrologic unit of 12 digits, not 8, moves the rest of the card by four columns. An area of
    /// four digits or more looks the same, so something else must show it.
    fn has_long_unit_code(&self) -> bool {
        let is_blank = |first, last| self.text(first, last).is_empty();
        let unit = self.text(41, 52);
        if unit.len() < 12 || !unit.bytes().all(|byte| byte.is_ascii_digit()) {
            return false;
        }
        let has_leading_zero = unit.as_bytes()[8] == b'0' && !is_blank(53, 59);
        let has_moved_datum = is_blank(63, 66) && !is_blank(67, 68);
        // Read as usual, the digits that run on would be a contributing area of next to nothing.
        let number = |first, last| super::number(&self.text(first, last));
        let runs_on = !is_blank(55, 55) && !is_blank(56, 56) && {
            let share = number(56, 62).zip(number(49, 55)).map(|(part, whole)| part / whole);
            !share.is_some_and(|share| (0.01..=1.0).contains(&share))
        };
        has_leading_zero || has_moved_datum || runs_on
    }

    fn read_options(&self) -> Result<Specification, Error> {
        let letters = self.text(65, 69);
        let year = |first: usize| Ok(self.amount(first, first + 3)?.map(|year| year as i32));
        let options = [('S', SkewOption::Station), ('G', SkewOption::Regional)];
        Ok(Specification {
            is_from_file: true,
            regional_skew: self.number(17, 24, -9.0..=9.0)?,
            historic_period: self.amount(25, 32)?,
            high_threshold: self.amount(33, 40)?,
            low_threshold: self.amount(41, 48)?,
            gauge_base: self.amount(49, 56)?,
            regional_standard_error: self.amount(57, 64)?,
            skew_option: options
                .into_iter()
                .find_map(|(letter, option)| letters.contains(letter).then_some(option)),
            keep_regulated: letters.contains('K'),
            keep_small_historic: letters.contains('H'),
            first_year: year(71)?,
            last_year: year(75)?,
            ..Specification::default()
        })
    }

    /// The file is one of USGS water years, whatever the user's other tables are.
    fn read_peak(&self) -> Result<Peak, Error> {
        let year = self
            .number(17, 20, 1.0..=2200.0)?
            .ok_or_else(|| self.fault(17, 20, "is not a year"))?;
        let month = self.number(21, 22, 0.0..=12.0)?.unwrap_or(0.0);
        let written = self.text(32, 43);
        let (codes, None) = codes::parse(&written) else {
            return Err(self.fault(32, 43, "is not a list of peak codes"));
        };
        Ok(Peak {
            year: date::water_year(year as i32, month as u32, 10),
            flow: self.number(25, 31, 0.0..=1e15)?,
            codes,
        })
    }
}
