//! The report's opening: the result, in plain words.

use skewmap_folder::{StoredErrorKind, StoredFit, StoredMap};
use skewmap_report::Block;
use skewmap_study::LEAST_MSE;
use skewmap_text::{counted, range_text, short};

use super::tables::{count, number, table, text};
use super::{Report, method_tables};
use crate::stated_error;
use crate::subject::{known, rmse_of};

pub(super) fn blocks(report: Report) -> Vec<Block> {
    let Report { subject, map, .. } = report;
    let range = subject.data.surface.as_ref().map(|surface| surface.range);
    let method = map.study.as_ref().map_or(&map.method, |study| &study.adopted);
    let mut facts = vec![("Method".to_owned(), subject.title_of(method).to_owned())];
    facts.extend(range.map(|range| (subject.quantity(), range_text(range))));
    if map.is_skew() {
        let error = if map.is_by_region() { "By region".into() } else { known(map.regional_mse) };
        facts.push(("Mean square error".into(), error));
        if map.regional_mse_kind != StoredErrorKind::Mpress {
            facts.push(("MPRESS".into(), known(map.mpress)));
        }
    } else {
        facts.extend([("RMSE".into(), short(rmse_of(map))), ("Bias".into(), known(map.bias))]);
    }
    facts.extend(
        map.equivalent_years
            .filter(|_| !map.is_by_region())
            .map(|years| ("Equivalent years".into(), format!("{years:.0}"))),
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
    blocks.extend(by_region(report));
    blocks.push(Block::Text(format!("{}. {}", subject.description(), about_the_error(report))));
    blocks.extend(
        map.places_text().map(|places| Block::Text(format!("Where the stations stand: {places}."))),
    );
    blocks.extend(about_redundant_stations(map).map(Block::Text));
    blocks.extend(subject.edit_notice().map(|notice| {
        Block::Text(format!(
            "{notice}. A click on the map, and skewmap apply, read the computed map too."
        ))
    }));
    if let Some(verdict) = &subject.data.findings.words.verdict {
        blocks.push(Block::Text(format!("Adopted: {verdict}")));
    }
    if !report.warnings.is_empty() {
        blocks.push(Block::Warnings(report.warnings.to_vec()));
    }
    blocks.extend(method_tables::equations(map));
    blocks
}

/// The error that `apply` takes in each region that is fitted on its own.
fn by_region(report: Report) -> Option<Block> {
    let Report { subject, map, .. } = report;
    let mut rows = Vec::new();
    for fit in &map.fits {
        let region = fit.region.as_deref()?;
        rows.push(vec![
            text(region),
            count(fit.stations),
            number(subject.flat_value(Some(region))),
            number(fit.regional_mse),
        ]);
    }
    let varies = map.fits.iter().any(|fit| stated_error::varies_within(subject, map, fit));
    let caption = if varies {
        "Each region's error, averaged over its stations."
    } else {
        "Each region's error."
    };
    table(
        caption,
        &["Region", "Stations", &subject.quantity(), &subject.error_quantity()],
        rows,
        None,
    )
}

fn about_the_error(report: Report) -> String {
    let Report { subject, map, .. } = report;
    if !map.is_skew() {
        return "RMSE and bias are of each station predicted from the others; a positive bias means that the map runs high.".into();
    }
    let findings = &subject.data.findings;
    let lacks_years = !findings.stations.is_empty() && !findings.has_years();
    let mut text = match map.regional_mse_kind {
        StoredErrorKind::Mpress => {
            "The error is MPRESS, of each station predicted from the others. It includes the stations' own sampling error, and so is cautious."
        }
        _ if lacks_years => {
            "The error is what the model expects at a new site, and MPRESS is what was measured at the stations. With no record lengths, sampling error cannot be told from real differences, so both include it, and are cautious."
        }
        _ => "The error is against the true value at a new site. MPRESS also holds the stations' own sampling error.",
    }
    .to_owned();
    if map.fits.iter().any(|fit| stated_error::varies_within(subject, map, fit)) {
        text += " The error differs from place to place, and is averaged here over the stations.";
    }
    if stated_error::is_raised(subject, map) {
        text += &format!(" Where it is below {LEAST_MSE}, skewmap apply takes {LEAST_MSE}.");
    }
    text
}

/// A study scores all methods on the same stations, some of which the adopted one may not use.
fn about_redundant_stations(map: &StoredMap) -> Option<String> {
    let study = map.study.as_ref()?;
    let scored: usize = study.candidate(&study.adopted)?.fits.iter().map(|fit| fit.stations).sum();
    let redundant = scored.checked_sub(map.stations_used).filter(|&count| count > 0)?;
    Some(format!(
        "The regression leaves out {} as redundant; see Left out. Every method is still scored on the same {scored} stations, so MPRESS differs from that of skewmap map --method bgls, which scores only the {} that it uses.",
        counted(redundant, "station"),
        map.stations_used
    ))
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
    if map.is_by_region() {
        return format!("{skew} Each region has a mean square error of its own.");
    }
    let mse = known(map.regional_mse);
    let standard_error = known(map.regional_mse.map(f64::sqrt));
    let worth = map.equivalent_years.map_or(String::new(), |years| {
        format!(", so it counts as much as a gauge's own record of {years:.0} years")
    });
    format!("{skew} Its mean square error is {mse} (a standard error of {standard_error}){worth}.")
}
