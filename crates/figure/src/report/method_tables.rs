//! The tables of equations, candidates and errors.

use skewmap_folder::{StoredErrors, StoredMap, StoredStudy};
use skewmap_report::{Block, Cell};

use super::Report;
use super::tables::{count, number, table, text};
use crate::Subject;

const ERRORS: [&str; 5] = ["Fitted MSE", "MPRESS", "Split sample", "Corrected", "Other years"];

/// A name, the count of stations, and then the [`ERRORS`].
fn error_row(name: &str, errors: &StoredErrors) -> Vec<Cell> {
    let StoredErrors { mse_fitted, mpress, mse_split, mse_corrected, mse_other_years, .. } =
        *errors;
    let mut row = vec![text(name), count(errors.stations)];
    row.extend([mse_fitted, mpress, mse_split, mse_corrected, mse_other_years].map(number));
    row
}

pub(super) fn equations(map: &StoredMap) -> Vec<Block> {
    let mut blocks = Vec::new();
    for fit in &map.fits {
        let Some(equation) = &fit.regression else { continue };
        let place =
            fit.region.as_ref().map_or(String::new(), |region| format!(" in region {region}"));
        let mut terms = Vec::new();
        for term in &equation.coefficients {
            terms.push(vec![
                text(&term.term),
                number(term.value),
                number(term.standard_error),
                number(term.p_value),
            ]);
        }
        let caption = format!("The equation{place}: {}", equation.text());
        blocks.extend(table(
            &caption,
            &["Term", "Coefficient", "Standard error", "p"],
            terms,
            None,
        ));

        let header =
            ["Model error variance", "Its deviation", "ASEV", "AVPnew", "Pseudo R²", "EVR", "MBV*"];
        let measures = [
            equation.model_error_variance,
            equation.model_error_sd,
            equation.asev,
            equation.avp_new,
            equation.pseudo_r2,
            equation.evr,
            equation.mbv,
        ];
        blocks.extend(table("Its precision.", &header, vec![measures.map(number).to_vec()], None));
    }
    blocks
}

pub(super) fn ranking(subject: Subject, study: &StoredStudy) -> Option<Block> {
    let mut rows = Vec::new();
    for candidate in &study.candidates {
        let mut row = error_row(subject.title_of(&candidate.name), &candidate.errors);
        row.extend([number(candidate.difference), number(candidate.standard_error)]);
        rows.push(row);
    }
    let header =
        [&["Method", "Stations"][..], &ERRORS, &["Above the lowest", "Its standard error"]]
            .concat();
    let caption = "Mean square errors, the best first. The adopted method is marked. Whatever a method tunes is tuned here without the station that is predicted, so its MPRESS can be above that of skewmap map, which tunes once on all stations.";
    table(caption, &header, rows, study.adopted_place())
}

/// Landers chose the search and the smoothing of each region's map on its own.
pub(super) fn tuning(subject: Subject, study: &StoredStudy) -> Option<Block> {
    let (unit, unit_km) = subject.style.unit();
    let mut rows = Vec::new();
    for candidate in
        ["idw-tuned-by-region", "idw-tuned"].into_iter().filter_map(|name| study.candidate(name))
    {
        for fit in &candidate.fits {
            let region =
                candidate.regions.iter().find(|region| Some(&region.name) == fit.region.as_ref());
            let mut row = vec![text(fit.region.as_deref().unwrap_or("all")), count(fit.stations)];
            let choices = [
                fit.neighbours.map(|count| count as f64),
                fit.power,
                Some(fit.smoothing_km.unwrap_or(0.0) / unit_km),
            ];
            row.extend(choices.map(|choice| Cell::Count(choice.unwrap_or(f64::NAN))));
            row.push(number(region.map_or(candidate.errors.mpress, |region| region.errors.mpress)));
            rows.push(row);
        }
    }
    let smoothing = format!("Smoothing ({unit})");
    let header = ["Region", "Stations", "Neighbours", "Power", &smoothing, "MPRESS"];
    table("The inverse-distance map of least MPRESS.", &header, rows, None)
}

pub(super) fn errors_by_region(report: Report) -> Vec<Block> {
    let map = report.map;
    let header = [&["Region", "Stations"][..], &ERRORS].concat();
    let mut rows = Vec::new();
    let Some((study, adopted)) =
        map.study.as_ref().and_then(|study| Some((study, study.candidate(&study.adopted)?)))
    else {
        for region in &map.regions {
            let own = &region.statistics;
            rows.push(vec![
                text(&own.name),
                count(own.stations),
                number(region.mse_fitted),
                number(region.mpress),
            ]);
        }
        rows.push(vec![
            text("all"),
            count(map.stations_used),
            number(map.mse_fitted),
            number(map.mpress),
        ]);
        return Vec::from_iter(table("Mean square errors of the map.", &header[..4], rows, None));
    };
    rows.extend(adopted.regions.iter().map(|region| error_row(&region.name, &region.errors)));
    rows.push(error_row("all", &adopted.errors));
    let mut blocks =
        Vec::from_iter(table("Mean square errors of the adopted method.", &header, rows, None));

    if (1..=12).contains(&adopted.regions.len()) {
        let mut header = vec!["Method"];
        header.extend(adopted.regions.iter().map(|region| region.name.as_str()));
        let mut rows = Vec::new();
        for candidate in &study.candidates {
            let mut row = vec![text(report.subject.title_of(&candidate.name))];
            row.extend(candidate.regions.iter().map(|region| number(region.errors.mpress)));
            row.resize(header.len(), number(None));
            rows.push(row);
        }
        blocks.extend(table(
            "MPRESS of every method, by region.",
            &header,
            rows,
            study.adopted_place(),
        ));
    }
    blocks
}
