//! The tables of stations, and of their regions.

use skewmap_folder::{StoredMap, StoredStation};
use skewmap_geometry::wrapped_longitude;
use skewmap_gis::{Crs, Reprojection};
use skewmap_report::{Block, Cell};

use super::Report;
use super::tables::{count, number, table, text};
use crate::error::Result;
use crate::subject::known;

pub(super) fn regions(map: &StoredMap) -> Vec<Block> {
    let header = [
        "Region",
        "Stations",
        "Mean",
        "SD",
        "Least",
        "Lower quartile",
        "Median",
        "Upper quartile",
        "Greatest",
        "Normality p",
        "Against all, p",
    ];
    let mut rows = Vec::new();
    for own in map.regions.iter().map(|region| &region.statistics).chain(&map.all_stations) {
        let mut row = vec![text(&own.name), count(own.stations), number(own.mean), number(own.sd)];
        row.extend(
            [own.min, own.lower_quartile, own.median, own.upper_quartile, own.max].map(number),
        );
        row.extend([number(own.normality_p_value), number(own.p_value)]);
        rows.push(row);
    }
    let caption = "Unweighted. Normality is by Shapiro and Wilk's test; a region is set against all stations by Welch's t-test. The tests take the stations as independent.";
    let mut blocks = Vec::from_iter(table(caption, &header, rows, None));
    if let Some(anova) = &map.anova {
        blocks.push(Block::Text(format!(
            "Analysis of variance: F = {}, p = {}.",
            known(anova.f),
            known(anova.p_value)
        )));
    }

    let mut pairs = Vec::new();
    for pair in &map.region_pairs {
        let mut row = vec![text(&pair.first), text(&pair.second)];
        row.extend([pair.difference, pair.lsd_p_value, pair.tukey_p_value].map(number));
        pairs.push(row);
    }
    let header = ["Region", "Against", "Difference", "Fisher's LSD, p", "Tukey, p"];
    blocks.extend(table("Every two regions.", &header, pairs, None));
    blocks
}

pub(super) fn id_and_name(station: &StoredStation) -> Vec<Cell> {
    vec![text(&station.id), text(station.name.clone().unwrap_or_default())]
}

pub(super) fn used(report: Report) -> Result<Vec<Block>> {
    let subject = report.subject;
    let way = subject.crs().map(|crs| Reprojection::new(crs, &Crs::wgs84()?)).transpose()?;
    let (unit, unit_km) = subject.style.unit();
    let mut rows = Vec::new();
    for station in subject.data.findings.stations.iter().filter(|station| station.is_used()) {
        let place = match &way {
            Some(way) => {
                station.at.and_then(|at| way.point(at)).map(|at| [wrapped_longitude(at.x), at.y])
            }
            None => station.at.map(|at| [at.x, at.y]),
        };
        let residual =
            station.value.zip(station.predicted).map(|(value, predicted)| value - predicted);
        let mut row = id_and_name(station);
        row.push(text(station.region.clone().unwrap_or_default()));
        let decimals = if way.is_some() { 4 } else { 2 };
        row.extend(place.unwrap_or([f64::NAN; 2]).map(|part| Cell::Fixed(part, decimals)));
        row.push(Cell::Count(station.area_km2.map_or(f64::NAN, |km2| km2 / unit_km.powi(2))));
        row.push(text(
            station.span.map_or(String::new(), |(first, last)| format!("{first}–{last}")),
        ));
        row.push(Cell::Count(station.years.unwrap_or(f64::NAN)));
        row.extend(
            [station.skew, station.value, station.weight, station.predicted, residual].map(number),
        );
        rows.push(row);
    }
    let [across, up] = if way.is_some() { ["Longitude", "Latitude"] } else { ["x", "y"] };
    let area = format!("Area (square {unit})");
    let header = [
        "Id",
        "Name",
        "Region",
        across,
        up,
        &area,
        "Period",
        "Years",
        "Skew",
        "Mapped",
        "Weight",
        "Predicted",
        "Residual",
    ];
    let caption = "The stations used, at the places where they are mapped.";
    Ok(Vec::from_iter(table(caption, &header, rows, None)))
}

pub(super) fn left_out(report: Report) -> Vec<Block> {
    let stations = &report.subject.data.findings.stations;
    let listed = |caption: &str, reason_of: fn(&StoredStation) -> &Option<String>| {
        let mut rows = Vec::new();
        for station in stations {
            if let Some(reason) = reason_of(station) {
                rows.push([id_and_name(station), vec![text(reason)]].concat());
            }
        }
        table(caption, &["Id", "Name", "Reason"], rows, None)
    };
    let mut blocks = Vec::from_iter(listed("Stations left out.", |station| &station.reason));
    blocks.extend(listed("Peaks left out, by water year.", |station| &station.peaks_left_out));
    // A folder without its layer of stations does not say.
    if blocks.is_empty() && !stations.is_empty() {
        blocks.push(Block::Text("Nothing was left out.".into()));
    }
    blocks
}
