//! The report's opening: the result, in plain words.

use skewmap_report::Block;
use skewmap_study::{FitDetails, RegionalError};
use skewmap_text::{range_text, short};

use super::tables;
use crate::mapping::FittedMap;
use crate::output::results::MapResults;
use crate::words::{equation_text, method_title, with_method_titles};

pub(super) fn blocks(results: &MapResults) -> Vec<Block> {
    let (map, FittedMap { inputs, model, comparison }) = (results.map, results.map);
    let method = map.adopted().map_or(model.spec.properties().name, |candidate| candidate.name);
    let mut facts = vec![("Method".to_owned(), method_title(method))];
    facts.extend(results.range().map(|range| (inputs.quantity.clone(), range_text(range))));
    if inputs.is_skew() {
        facts.push(("Mean square error".into(), short(model.regional_mse)));
        if model.regional_error != RegionalError::Mpress {
            facts.push(("MPRESS".into(), short(model.mpress)));
        }
    } else {
        let (rmse, bias) = map.rmse_and_bias();
        facts.extend([("RMSE".into(), short(rmse)), ("Bias".into(), short(bias))]);
    }
    facts.extend(
        map.equivalent_years().map(|years| ("Equivalent years".into(), format!("{years:.0}"))),
    );
    facts.push((
        "Stations used".into(),
        format!("{} of {}", inputs.network.count(), inputs.gauges.all.len()),
    ));

    let error = match model.regional_error {
        _ if !inputs.is_skew() => {
            "RMSE and bias are of each station predicted from the others; a positive bias means that the map runs high."
        }
        RegionalError::Local => {
            "The error is against the true value at a new site. It differs from place to place, and is averaged here over the stations. MPRESS also holds the stations' own sampling error."
        }
        RegionalError::Avp => {
            "The error is against the true value at a new site, on average. MPRESS also holds the stations' own sampling error."
        }
        RegionalError::Mpress => {
            "The error is MPRESS, of each station predicted from the others. It includes the stations' own sampling error, and so is cautious."
        }
    };
    let mut blocks = Vec::new();
    if inputs.is_skew() {
        blocks.push(Block::Lead(in_plain_words(results)));
    }
    blocks.extend([Block::Facts(facts), Block::Text(format!("{}. {error}", map.describe()))]);
    if let Some(comparison) = comparison {
        blocks.push(Block::Text(format!(
            "Adopted: {}",
            with_method_titles(&comparison.reason, comparison)
        )));
    }
    if !results.warnings.is_empty() {
        blocks.push(Block::Warnings(results.warnings.clone()));
    }
    blocks.extend(tables::equations(results));
    blocks
}

fn in_plain_words(results: &MapResults) -> String {
    let model = results.map.model;
    let skew = match (&model.parts[..], results.range()) {
        ([whole], _) if whole.mean.is_some() => format!("Use one regional skew throughout: {}.", short(model.mean_value())),
        (_, Some(range)) => format!("Read the regional skew from the map, where it runs from {}.", range_text(range)),
        ([FitDetails { regression: Some(equation), .. }], None) => {
            format!("Compute each site's regional skew as {}.", equation_text(equation))
        }
        _ => "Each site's regional skew follows from its region and its basin; skewmap apply gives it.".to_owned(),
    };
    let (mse, standard_error) = (short(model.regional_mse), short(model.regional_mse.sqrt()));
    let worth = results.map.equivalent_years().map_or(String::new(), |years| {
        format!(", so it counts as much as a gauge's own record of {years:.0} years")
    });
    format!("{skew} Its mean square error is {mse} (a standard error of {standard_error}){worth}.")
}
