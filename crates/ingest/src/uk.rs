//! The UK National River Flow Archive's annual maxima (`.AM`) and catchment descriptors (`.CD3`).

use std::ops::RangeInclusive;

use skewmap_hydro::{Codes, FlowUnit, Peak, Unread};

use crate::cells::date::{Date, Day, month_named, water_year};
use crate::cells::number::is_marker;
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::text::numbered_lines;
use crate::{Attribute, Error, Gis, LonLat, Origin, Station, snake_case};

pub(crate) fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('[')
        && text.lines().take(20).any(|line| line.trim().eq_ignore_ascii_case("[STATION NUMBER]"))
}

/// A line's values, with the section that it stands in.
struct Line<'a> {
    section: String,
    origin: Origin,
    values: Vec<&'a str>,
}

impl Line<'_> {
    fn text(&self, place: usize) -> &str {
        self.values.get(place).copied().unwrap_or_default()
    }

    fn fault(&self, place: usize, problem: &str) -> Error {
        Error::new(&self.origin, format!("{} {problem}", quoted(self.text(place))))
    }

    /// None for the archive's marks of a missing value, -9999 and -9.999.
    fn number(&self, place: usize) -> Result<Option<f64>, Error> {
        let value = self.text(place).parse().ok().filter(|value: &f64| value.abs() < 1e15);
        let value = value.ok_or_else(|| self.fault(place, "is not a number; correct the line"))?;
        Ok(Some(value).filter(|&value| !is_marker(value) && value != -9.999))
    }
}

pub(crate) fn read(
    name: &str,
    text: &str,
    gis: &mut dyn Gis,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let mut section = String::new();
    let mut lines = Vec::new();
    for (origin, line) in numbered_lines(name, text) {
        match line.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(heading) => section = heading.to_lowercase(),
            None if line.trim().is_empty() => {}
            None => lines.push(Line {
                section: section.clone(),
                origin,
                values: line.split(',').map(str::trim).collect(),
            }),
        }
    }
    let has = |section: &str| lines.iter().any(|line| line.section == section);
    if !has("am values") && !has("descriptors") && !has("cds details") {
        return Err(Error::foreign(
            name,
            "it holds neither annual maxima nor descriptors; give the station's .AM file",
        ));
    }
    inventory.begin(
        name,
        if has("am values") { "UK annual maxima" } else { "UK catchment descriptors" },
    );
    let number = lines.iter().find(|line| line.section == "station number");
    let number = number.ok_or_else(|| {
        Error::new(name, "the station's number is missing; write it under [STATION NUMBER]")
    })?;
    // Some editions pad the number with zeros.
    let mut station = Station::new(number.text(0).trim_start_matches('0'), number.origin.clone());
    read_maxima(&lines, &mut station)?;
    read_descriptors(&lines, &mut station, gis, inventory)?;
    inventory.add(station)
}

fn read_maxima(lines: &[Line], station: &mut Station) -> Result<(), Error> {
    let mut start = 10;
    let mut rejected = Vec::<RangeInclusive<i32>>::new();
    for line in lines {
        if line.section == "am details" && line.text(0).eq_ignore_ascii_case("year type") {
            start = month_named(line.text(2)).unwrap_or(if line.text(1).starts_with(['C', 'c']) {
                1
            } else {
                10
            });
        } else if line.section == "am rejected" {
            let year = |place: usize| {
                line.text(place)
                    .parse::<i16>()
                    .map(i32::from)
                    .map_err(|_| line.fault(place, "is not a year; correct the line"))
            };
            rejected.push(year(0)?..=year(line.values.len().min(2) - 1)?);
        }
    }
    for line in lines.iter().filter(|line| line.section == "am values") {
        let date = Date::parse(line.text(0)).and_then(|date| date.year_and_day(None, start));
        let (year, Day { month, .. }) = date.map_err(|problem| line.fault(0, problem))?;
        let year = water_year(year, month, start)
            - i32::from(month == start && is_before_first_water_day(line.text(0)));
        let flow = line.number(1)?;
        if flow.is_some_and(|flow| flow < 0.0) {
            return Err(line.fault(1, "is negative; correct it, or write -9999 for a missing peak"));
        }
        // The archive names a water year after the year that it starts in.
        if rejected.iter().any(|years| years.contains(&(year - i32::from(start > 1)))) {
            station.details_mut().unread.push((Unread::Rejected, year));
        } else {
            station.details_mut().peaks.push(Peak { year, flow, codes: Codes::default() });
            station.details_mut().flow_unit = Some(FlowUnit::CubicMetres);
        }
    }
    Ok(())
}

/// The archive's days start at 09:00. Its newer files give the time, as `1976-10-01 07:15:00Z`.
fn is_before_first_water_day(date: &str) -> bool {
    date.get(7..10) == Some("-01")
        && date.get(11..16).is_some_and(|time| time > "00:00" && time < "09:00")
}

fn read_descriptors(
    lines: &[Line],
    station: &mut Station,
    gis: &mut dyn Gis,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let mut names = Vec::new();
    for line in lines.iter().filter(|line| {
        ["cds details", "descriptors", "suitability"].contains(&line.section.as_str())
    }) {
        match snake_case(line.text(0)).as_str() {
            "name" | "location" => names.push(line.values[1..].join(", ")),
            "nominal_area" | "dtm_area" => {
                station.details_mut().area_km2 =
                    station.details().area_km2.or(line.number(1)?.filter(|&area| area > 0.0))
            }
            "ihdtm_ngr" => station.gauge = place(line, gis)?,
            "centroid_ngr" => station.details_mut().centroid = place(line, gis)?,
            key if line.values.len() == 2
                && !key.is_empty()
                && inventory.inputs.attribute_names.len() < 500 =>
            {
                let value = match line.number(1) {
                    Ok(number) => number.map(Attribute::Number),
                    Err(_) => Some(Attribute::Text(line.text(1).to_owned())),
                };
                station
                    .details_mut()
                    .attributes
                    .extend(value.map(|value| (inventory.inputs.attribute_number(key), value)));
            }
            _ => {}
        }
    }
    station.details_mut().name = Some(names.join(" at ")).filter(|name| !name.is_empty());
    Ok(())
}

/// Metres on the British or the Irish grid.
fn place(line: &Line, gis: &mut dyn Gis) -> Result<Option<LonLat>, Error> {
    let crs = match line.text(1).to_lowercase().as_str() {
        "gb" => "EPSG:27700",
        "ireland" | "ni" | "ie" => "EPSG:29903",
        _ => return Err(line.fault(1, "is not a national grid; write GB or IRELAND")),
    };
    Ok(line.number(2)?.zip(line.number(3)?).and_then(|(x, y)| gis.lon_lat(crs, x, y)))
}
