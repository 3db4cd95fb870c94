//! The diagnostics that USGS publishes with a regional regression.

use skewmap_folder::{StoredFit, StoredMap, StoredPseudoAnova};
use skewmap_report::{Block, Cell};
use skewmap_text::{counted, short};

use super::Report;
use super::station_tables::id_and_name;
use super::tables::{count, number, table, text};

/// The map's own regressions; or else, in a study, the Bayesian one among the candidates.
fn diagnosed(map: &StoredMap) -> (&[StoredFit], bool) {
    let is_adopted = map.fits.iter().any(|fit| fit.regression.is_some());
    let candidate =
        map.study.as_ref().and_then(|study| study.candidate("bgls")).filter(|_| !is_adopted);
    (candidate.map_or(&map.fits, |candidate| &candidate.fits), is_adopted)
}

pub(super) fn blocks(report: Report) -> Vec<Block> {
    let (fits, is_adopted) = diagnosed(report.map);
    let mut blocks = Vec::new();
    for fit in fits {
        let Some(equation) = &fit.regression else { continue };
        if !is_adopted {
            blocks.push(Block::Text(format!(
                "These are of the Bayesian WLS/GLS constant, {}, which is the form that USGS publishes. It is among the candidates, and is not the adopted map.",
                equation.text()
            )));
        }
        let Some(anova) = equation.pseudo_anova else { continue };
        let place =
            fit.region.as_ref().map_or(String::new(), |region| format!(" in region {region}"));
        let mut caption = format!(
            "Pseudo-ANOVA{place}: the variation among {} by its source.",
            counted(anova.stations, "station")
        );
        for (name, value) in
            [("EVR", equation.evr), ("MBV*", equation.mbv), ("Pseudo R²", equation.pseudo_r2)]
        {
            caption.extend(value.map(|value| format!(" {name} is {}.", short(value))));
        }
        let header = ["Source", "Degrees of freedom", "Formula", "Sum of squares"];
        blocks.extend(table(
            &caption,
            &header,
            anova_rows(anova, equation.coefficients.len() - 1),
            None,
        ));
    }
    if !blocks.is_empty() || !report.subject.data.findings.influential.is_empty() {
        blocks.extend(influential(report));
    }
    blocks.extend(redundant(report));
    blocks
}

/// σ²(k) is the model error variance with k covariates.
fn anova_rows(anova: StoredPseudoAnova, covariates: usize) -> Vec<Vec<Cell>> {
    let StoredPseudoAnova { stations, model, model_error, sampling_error } = anova;
    let rows = [
        ("Model", covariates, "n [σ²(0) − σ²(k)]", model),
        ("Model error", stations.saturating_sub(covariates + 1), "n σ²(k)", model_error),
        ("Sampling error", stations, "Σ Var(G)", sampling_error),
        (
            "Total",
            (2 * stations).saturating_sub(1),
            "n σ²(0) + Σ Var(G)",
            model + model_error + sampling_error,
        ),
    ];
    Vec::from_iter(rows.map(|(source, freedom, formula, sum)| {
        vec![text(source), count(freedom), text(formula), Cell::Number(sum)]
    }))
}

fn influential(report: Report) -> Option<Block> {
    let findings = &report.subject.data.findings;
    let mut rows = Vec::new();
    for own in &findings.influential {
        let Some(station) = findings.stations.iter().find(|station| station.id == own.id) else {
            continue;
        };
        let high = match (own.leverage > own.limits[0], own.influence > own.limits[1]) {
            (true, true) => "both",
            (true, false) => "leverage",
            (false, _) => "influence",
        };
        let mut row = id_and_name(station);
        row.extend([Cell::Count(station.years.unwrap_or(f64::NAN)), number(station.value)]);
        row.extend(
            [own.leverage, own.limits[0], own.influence, own.limits[1]]
                .map(|value| Cell::Fixed(value, 4)),
        );
        row.push(text(high));
        rows.push(row);
    }
    let limits = "leverage above 2p/n or influence above 4/n, for p coefficients and n stations";
    // A folder of an earlier release does not say.
    let is_known = diagnosed(report.map)
        .0
        .iter()
        .any(|fit| fit.regression.as_ref().is_some_and(|own| own.pseudo_anova.is_some()));
    if rows.is_empty() {
        return is_known.then(|| Block::Text(format!("No station has {limits}.")));
    }
    let caption = format!("Stations with {limits}. Check their records; they are not left out.");
    let header = [
        "Id",
        "Name",
        "Years",
        "Mapped",
        "Leverage",
        "Its limit",
        "Influence",
        "Its limit",
        "High in",
    ];
    table(&caption, &header, rows, None)
}

/// Those that only a candidate leaves out. The map's own are among the stations left out.
fn redundant(report: Report) -> Option<Block> {
    let mut rows = Vec::new();
    for station in report.subject.data.findings.stations.iter().filter(|station| station.is_used())
    {
        rows.extend(
            station
                .redundant_with
                .as_ref()
                .map(|twin| [id_and_name(station), vec![text(twin)]].concat()),
        );
    }
    let caption = format!(
        "{} that the Bayesian regression leaves out as redundant, and the adopted method uses.",
        counted(rows.len(), "station")
    );
    table(&caption, &["Id", "Name", "Nested with"], rows, None)
}
