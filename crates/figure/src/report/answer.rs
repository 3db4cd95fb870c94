//! The report's opening: the result, in plain words.

use skewmap_folder::{StoredErrorKind, StoredFit, StoredMap};
use skewmap_report::Block;
use skewmap_text::{range_text, short};

use super::{Report, method_tables};
use crate::subject::{known, rmse_of};

pub(super) fn blocks(report: Report) -> Vec<Block> {
    let Report { subject, map, .. } = report;
    let range = subject.data.surface.as_ref().map(|surface| surface.range);
    let method = map.study.as_ref().map_or(&map.method, |study| &study.adopted);
    let mut facts = vec![("Method".to_owned(), subject.title_of(method).to_owned())];
    facts.extend(range.map(|range| (subject.quantity(), range_text(range))));
    if map.is_skew() {
        facts.push(("Mean square error".into(), known(map.regional_mse)));
        if map.regional_mse_kind != StoredErrorKind::Mpress {
            facts.push(("MPRESS".into(), known(map.mpress)));
        }
    } else {
        facts.extend([("RMSE".into(), short(rmse_of(map))), ("Bias".into(), known(map.bias))]);
    }
    facts.extend(
        map.equivalent_years.map(|years| ("Equivalent years".into(), format!("{years:.0}"))),
    );
    facts.push((
        "Stations used".into(),
        format!("{} of {}", map.stations_used, map.stations_seen()),
    ));

    let mut blocks = Vec::new();
    if map.is_skew() {
        blocks.push(Block::Lead(in_plain_words(map, range)));
    }
    blocks.push(Block::Facts(facts));
    blocks.push(Block::Text(format!("{}. {}", map.description, about_the_error(map))));
    if let Some(verdict) = &subject.data.findings.words.verdict {
        blocks.push(Block::Text(format!("Adopted: {verdict}")));
    }
    if !report.warnings.is_empty() {
        blocks.push(Block::Warnings(report.warnings.to_vec()));
    }
    blocks.extend(method_tables::equations(map));
    blocks
}

fn about_the_error(map: &StoredMap) -> &'static str {
    match map.regional_mse_kind {
        _ if !map.is_skew() => {
            "RMSE and bias are of each station predicted from the others; a positive bias means that the map runs high."
        }
        StoredErrorKind::Local => {
            "The error is against the true value at a new site. It differs from place to place, and is averaged here over the stations. MPRESS also holds the stations' own sampling error."
        }
        StoredErrorKind::Avp => {
            "The error is against the true value at a new site, on average. MPRESS also holds the stations' own sampling error."
        }
        StoredErrorKind::Mpress => {
            "The error is MPRESS, of each station predicted from the others. It includes the stations' own sampling error, and so is cautious."
        }
    }
}

fn in_plain_words(map: &StoredMap, range: Option<(f32, f32)>) -> String {
    let skew = match (&map.fits[..], range) {
        ([StoredFit { mean: Some(mean), .. }], _) => {
            format!("Use one regional skew throughout: {}.", short(*mean))
        }
        (_, Some(range)) => {
            format!("Read the regional skew from the map, where it runs from {}.", range_text(range))
        }
        ([StoredFit { regression: Some(equation), .. }], None) => {
            format!("Compute each site's regional skew as {}.", equation.text())
        }
        _ => "Each site's regional skew follows from its region and its basin; skewmap apply gives it.".into(),
    };
    let mse = known(map.regional_mse);
    let standard_error = known(map.regional_mse.map(f64::sqrt));
    let worth = map.equivalent_years.map_or(String::new(), |years| {
        format!(", so it counts as much as a gauge's own record of {years:.0} years")
    });
    format!("{skew} Its mean square error is {mse} (a standard error of {standard_error}){worth}.")
}
