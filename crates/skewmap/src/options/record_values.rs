//! The values of the options on gauges' records, as text and back.

use skewmap_ingest::Season;

use super::field::{Span, Value};
use super::value::month_number;
use crate::settings::{Days, FlowRange, ForGauge, RecordExtension};

const MISSING: &str = "missing";
/// Palaeofloods reach back thousands of years.
const YEARS: std::ops::RangeInclusive<i32> = -20_000..=2200;

impl<T: Value> Value for ForGauge<T> {
    const REMEDY: &str = T::REMEDY;

    fn parse(text: &str) -> Option<Self> {
        match text.rsplit_once('=') {
            Some((id, value)) => Some(Self::one(id.trim(), T::parse(value)?)),
            None => T::parse(text).map(Self::all),
        }
    }

    fn text(&self) -> String {
        match &self.id {
            Some(id) => format!("{id}={}", self.value.text()),
            None => self.value.text(),
        }
    }

    fn is_allowed(&self, limits: Span) -> bool {
        self.value.is_allowed(limits)
    }
}

/// One value, or two with a dash between them. A dash may also be a sign.
fn one_or_two<T: Value>(text: &str) -> Option<(T, Option<T>)> {
    let text = text.trim().replace('–', "-");
    if let Some(one) = T::parse(&text) {
        return Some((one, None));
    }
    text.match_indices('-')
        .find_map(|(dash, _)| Some((T::parse(&text[..dash])?, Some(T::parse(&text[dash + 1..])?))))
}

impl Value for FlowRange {
    const REMEDY: &str = "give the years, a colon and the flows, each in rising order and without \
                          commas, as in 1892-1929:18000 or 1882:50000-70000";

    fn parse(text: &str) -> Option<Self> {
        let (years, flows) = text.split_once(':')?;
        let (first, last) = one_or_two(years)?;
        let (lower, upper) = match flows.trim().eq_ignore_ascii_case(MISSING) {
            true => (f64::INFINITY, None),
            false => one_or_two(flows)?,
        };
        Some(Self::new(first..=last.unwrap_or(first), lower, upper.unwrap_or(f64::INFINITY)))
    }

    fn text(&self) -> String {
        let Self { years, lower, upper } = self;
        let mut text = years.start().to_string();
        if years.end() != years.start() {
            text += &format!("-{}", years.end());
        }
        match (lower.is_infinite(), upper.is_infinite()) {
            (true, true) => format!("{text}:{MISSING}"),
            (_, true) => format!("{text}:{lower}"),
            (_, false) => format!("{text}:{lower}-{upper}"),
        }
    }

    fn is_allowed(&self, _: Span) -> bool {
        let Self { years, lower, upper } = self;
        let are_years = YEARS.contains(years.start()) && YEARS.contains(years.end());
        are_years && !years.is_empty() && (0.0..=*upper).contains(lower) && *upper > 0.0
    }
}

impl Value for RecordExtension {
    const REMEDY: &str =
        "give the ids of the short record and of the long one, as in 02334885=02392000";

    fn parse(text: &str) -> Option<Self> {
        let (id, index) = text.split_once('=').unwrap_or((text, ""));
        let index = Some(index.trim().to_owned()).filter(|index| !index.is_empty());
        Some(Self { id: id.trim().to_owned(), index })
    }

    fn text(&self) -> String {
        self.index.as_ref().map_or(self.id.clone(), |index| format!("{}={index}", self.id))
    }

    fn is_allowed(&self, _: Span) -> bool {
        !self.id.is_empty()
    }
}

impl Value for Days {
    const REMEDY: &str = "give a whole number of days from 1 to 183, as in 7d";

    fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let days = ["days", "day", "d", ""].into_iter().find_map(|unit| text.strip_suffix(unit))?;
        u32::parse(days.trim_end_matches('-')).map(Self)
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn is_allowed(&self, _: Span) -> bool {
        (1..=183).contains(&self.0)
    }
}

impl Value for Season {
    const REMEDY: &str =
        "give the first and the last month of a part of the year, as in apr-jul or 4-7";

    fn parse(text: &str) -> Option<Self> {
        let month = |text: &str| u32::parse(&month_number(text.trim()).unwrap_or(text.into()));
        let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
        Some(Self::new(month(first)?, month(last)?))
    }

    fn text(&self) -> String {
        format!("{}-{}", self.first_month, self.last_month)
    }

    fn is_allowed(&self, _: Span) -> bool {
        let are_months =
            [self.first_month, self.last_month].iter().all(|own| (1..=12).contains(own));
        are_months && self.last_month % 12 + 1 != self.first_month
    }
}
