//! The report's section on floods at ungauged sites.

use skewmap_folder::{StoredFloodEquation, StoredFloods};
use skewmap_report::{Block, Cell, Svg, figures, flow_text};

use super::Report;
use super::files::Files;
use super::tables::{count, number, table, text};

/// A method's name in words.
fn title_of(method: &str) -> &str {
    match method {
        "kriging" => "Kriged curve",
        "ols" => "One equation, OLS",
        "wls" => "One equation, WLS",
        "gls" => "One equation, GLS",
        "regions" => "Equations by region, GLS",
        "influence" => "Region of influence, GLS",
        other => other,
    }
}

/// `map` is that of the 100-year flood.
pub(super) fn blocks(report: Report, map: Option<&Svg>, files: &mut Files) -> Vec<Block> {
    let Some(floods) = &report.map.floods else { return Vec::new() };
    let mut blocks = vec![Block::Lead(lead(floods))];
    blocks.extend(comparison(floods));
    blocks.push(Block::Text("Sp is the standard error of prediction that a method states for a new site. The RMSE also holds the sampling error of the gauges that it is scored on. A gauge of like size on the same river flatters every method, and so do shared storms: the last two RMSEs come from half of each record, and differ by what the storms lend. Coverage is that of the 90% limits, widened by each gauge's own error.".into()));
    if let Some(map) = map {
        let caption = format!(
            "{}, by kriging. For a site, use skewmap apply: floods do not grow in proportion to area.",
            floods.map_title()
        );
        let (svg, caption) = files.figure("q100", map.clone(), &caption);
        blocks.push(Block::Map(svg, caption));
    }
    if let Some(own) = &report.subject.data.floods {
        let chart = figures::floods_against_predicted(
            &own.predicted_and_observed,
            floods.flow_symbol().as_deref(),
        );
        let caption = "Each gauge's own 100-year flood, and what the adopted method gives there without that gauge.";
        blocks.push(Block::Figures(vec![files.figure("floods-predicted", chart, caption)]));
    }
    let caption = "The equations of the 100-year flood. Logarithms are to base 10, and flood_equations.csv has every return period.";
    blocks.extend(equations(floods, floods.design_equations(), caption));
    let method = if floods.equations.iter().any(|own| own.method == floods.method) {
        &floods.method
    } else {
        "gls"
    };
    let of_method = floods.equations.iter().filter(|equation| equation.method == method);
    let caption = format!(
        "Every return period's equation by {method}. To have apply use any method's, give it to study as --flood-method."
    );
    blocks.extend(equations(floods, of_method, &caption));
    blocks
}

fn lead(floods: &StoredFloods) -> String {
    let error = floods.adopted().and_then(|score| score.sp_pct).unwrap_or(f64::NAN);
    let [least, most] = floods.area_range.map(flow_text);
    format!(
        "Adopted: {}. It gives an ungauged site's 100-year flood with a standard error of {error:.0}%. It rests on {} gauges with basins of {least} to {most} {}, and is for natural, rural rivers like theirs.",
        title_of(&floods.method),
        floods.gauges,
        floods.area_symbol()
    )
}

fn comparison(floods: &StoredFloods) -> Option<Block> {
    let whole = |value: Option<f64>| Cell::Fixed(value.unwrap_or(f64::NAN), 0);
    let mut rows = Vec::new();
    for score in &floods.methods {
        let mut row = vec![text(title_of(&score.method)), text(&score.method), whole(score.sp_pct)];
        let errors = [
            score.rmse,
            score.bias,
            score.rmse_alone,
            score.rmse_same_years,
            score.rmse_other_years,
        ];
        row.extend(errors.map(|error| Cell::Fixed(error.unwrap_or(f64::NAN), 3)));
        let shares = [score.coverage, score.coverage_smallest, score.coverage_largest];
        row.extend(shares.map(|share| whole(share.map(|share| 100.0 * share))));
        rows.push(row);
    }
    let header = [
        "Method",
        "Name",
        "Sp, %",
        "RMSE",
        "Bias",
        "RMSE, alone on a river",
        "RMSE, same years",
        "RMSE, other years",
        "Coverage, %",
        "Smallest quarter",
        "Largest quarter",
    ];
    let adopted = floods.methods.iter().position(|score| score.method == floods.method);
    let caption =
        "Errors in the logarithm of the 100-year flood, with each gauge predicted from the others.";
    table(caption, &header, rows, adopted)
}

fn equations<'a>(
    floods: &StoredFloods,
    equations: impl Iterator<Item = &'a StoredFloodEquation>,
    caption: &str,
) -> Option<Block> {
    let row = |equation: &StoredFloodEquation| {
        vec![
            text(&equation.method),
            text(equation.region.clone().unwrap_or_default()),
            count(equation.gauges),
            text(floods.text_of(equation)),
            number(Some(equation.model_error_variance)),
            number(Some(equation.avp)),
            Cell::Fixed(equation.sp_pct.unwrap_or(f64::NAN), 1),
        ]
    };
    let header = ["Method", "Region", "Gauges", "Equation", "Model error variance", "AVP", "Sp, %"];
    table(caption, &header, equations.map(row).collect(), None)
}
