//! PeakFQ's results: the `.EXP` export of version 7, and the `_lp3.csv` table of version 8.

use skewmap_hydro::skew_error::bulletin_mse;

use crate::cells::key;
use crate::cells::number::is_marker;
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::records::stations::RowReader;
use crate::records::values::Line;
use crate::records::{Carried, Table};
use crate::remarks::Remarks;
use crate::{Error, Origin, Station};

pub(crate) fn recognises(text: &str) -> bool {
    text.trim_start().starts_with("Station - ")
}

pub(crate) fn read_export(name: &str, text: &str, inventory: &mut Inventory) -> Result<(), Error> {
    let mut blocks: Vec<Vec<(Origin, String, &str)>> = Vec::new();
    for (origin, line) in super::numbered_lines(name, text) {
        if line.trim_start().starts_with("Station - ") {
            blocks.push(Vec::new());
        } else if let (Some(block), Some((field, value))) =
            (blocks.last_mut(), line.trim().split_once(char::is_whitespace))
        {
            block.push((origin, key(field), value.trim()));
        }
    }
    for block in &blocks {
        let find = |field: &str| block.iter().find(|(_, name, _)| name == field);
        let number = |field: &str| {
            let parse = |(origin, _, value): &(Origin, String, &str)| {
                super::number(value).ok_or_else(|| {
                    Error::new(
                        origin,
                        format!("{} is not a number; export the results again", quoted(value)),
                    )
                })
            };
            find(field).map(parse).transpose()
        };
        let (origin, ..) = find("station").ok_or_else(|| {
            Error::new(name, "a block of results names no station; export them again")
        })?;
        let station = Station::new(find("station").map_or("", |line| line.2), origin.clone());
        let text = |field: &str| find(field).map(|&(_, _, value)| value);
        let station = completed(station, &text, &number, &mut inventory.remarks)?;
        inventory.add(station)?;
    }
    Ok(())
}

pub(crate) fn is_table(table: &Table) -> bool {
    let has = |field: &&str| table.columns().iter().any(|column| key(&column.header) == *field);
    ["atsiteskew", "atsitemseg", "siteno"].iter().all(has)
}

/// Returns the number of rows.
pub(crate) fn read_table(table: &Table, inventory: &mut Inventory) -> Result<usize, Error> {
    let keys: Vec<String> = table.columns().iter().map(|column| key(&column.header)).collect();
    let reader = RowReader::new(table, false, inventory);
    let mut stations = Vec::new();
    let mut carried = Carried::default();
    table.raw.in_turn(|sheet, is_last| {
        let remarks = &mut inventory.remarks;
        table.each_row((sheet, is_last), &mut carried, remarks, |row, carried, remarks| {
            let line = Line::new(table, row, carried);
            let cell = |field: &str| Some(line.at(keys.iter().position(|key| key == field)?));
            let text = |field: &str| cell(field).map(|cell| cell.text);
            let number = |field: &str| cell(field).map_or(Ok(None), |cell| line.number(cell));
            stations.push(completed(reader.station(line)?, &text, &number, remarks)?);
            Ok(())
        })
    })?;
    let rows = stations.len();
    stations.into_iter().try_for_each(|station| inventory.add(station))?;
    Ok(rows)
}

/// Fields are looked up by their names in lower case, without underscores.
fn completed<'a>(
    mut station: Station,
    text: &dyn Fn(&str) -> Option<&'a str>,
    number: &dyn Fn(&str) -> Result<Option<f64>, Error>,
    remarks: &mut Remarks,
) -> Result<Station, Error> {
    let first = |fields: &[&str]| {
        let values = fields.iter().map(|field| number(field)).collect::<Result<Vec<_>, _>>()?;
        Ok::<_, Error>(values.into_iter().flatten().find(|&value| !is_marker(value)))
    };
    let positive = |fields: &[&str]| {
        Ok::<_, Error>(first(fields)?.filter(|&value| value > 0.0 && value <= 1e5))
    };
    let year = |field| {
        Ok::<_, Error>(first(&[field])?.filter(|year| year.abs() < 1e5).map(|year| year as i32))
    };
    station.details_mut().name =
        station.details_mut().name.take().or(text("stationname").map(str::to_owned));
    station.details_mut().skew = first(&["atsiteskew"])?;
    station.details_mut().skew_mse = positive(&["atsitemseg"])?;
    station.details_mut().years =
        positive(&["mgbtpeaks", "gagedpeaks", "syspeaks", "recordlength"])?;
    (station.details_mut().first_year, station.details_mut().last_year) =
        (year("begyear")?, year("endyear")?);
    let span = station
        .details()
        .first_year
        .zip(station.details().last_year)
        .map(|(first, last)| f64::from(last - first + 1));
    let (Some(years), Some(mse)) = (station.details().years, station.details().skew_mse) else {
        return Ok(station);
    };

    if !text("analysis").is_some_and(|method| method.to_uppercase().contains("17B")) {
        let pseudo_length = positive(&["atsitemseggagedonly", "atsitemsegsys"])?
            .map(|gauged| years.max(10.0) * gauged / mse);
        station.details_mut().effective_years =
            pseudo_length.map(|length| length.min(span.unwrap_or(length)).max(years));
        return Ok(station);
    }
    // A 17B run's AtSiteSkew is from before the outlier tests. The adjusted skew, which the map
    // needs, is the final one with the weighting undone.
    let option = text("skewoption").unwrap_or_default().to_lowercase();
    match (option.as_str(), first(&["skew"])?, first(&["regskew"])?.zip(positive(&["regmseg"])?)) {
        ("station", Some(skew), _) => station.details_mut().skew = Some(skew),
        ("weighted", Some(weighted), Some((regional, regional_mse))) => {
            station.details_mut().skew =
                Some(weighted + (weighted - regional) * mse / regional_mse);
        }
        _ => {
            let warning = format!(
                "{}: this 17B result has only the skew before outlier tests; run PeakFQ with the station skew",
                station.origin
            );
            remarks.warn("unadjusted skews", warning);
        }
    }
    // The file does not say whether the historic period was applied, but the MSE shows it.
    let misfit =
        |length: &f64| (bulletin_mse(*length, station.details().skew.unwrap_or(0.0)) - mse).abs();
    let lengths = [Some(years), positive(&["histlength"])?, span]
        .into_iter()
        .flatten()
        .filter(|&length| length >= years);
    station.details_mut().effective_years = lengths.min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
    Ok(station)
}
