//! The model of floods as the folder stores it, and as the terminal tells of it.

use serde_json::Value;
use skewmap_folder::{Draft, StoredFloodEquation, StoredFloods, StoredMap};
use skewmap_text::{CsvText, number, significant};
use skewmap_ungauged::DESIGN_PERIOD;

use crate::error::Result;
use crate::mapping::FittedFloods;

/// Returns its part of the summary.
pub(super) fn write(floods: &FittedFloods, draft: &mut Draft) -> Result<StoredFloods> {
    let network = &floods.model.network;
    let areas = network.gauges.iter().map(|gauge| gauge.site.area_km2 / network.area_unit_km2);
    let equations = floods.equations.iter();
    let stored = StoredFloods {
        method: floods.model.method.name().to_owned(),
        gauges: network.gauges.len(),
        flow_unit: floods.unit.map(|unit| unit.name().to_owned()),
        area_unit: floods.map_area.unit_name().to_owned(),
        area_range: StoredMap::range_of(areas).unwrap_or_default(),
        map_area: floods.map_area.value,
        covariates: network.covariates.clone(),
        methods: floods.scores.iter().map(Into::into).collect(),
        equations: equations.map(|equation| StoredFloodEquation::new(equation, network)).collect(),
    };
    draft.write_flood_model(&floods.model, floods.unit)?;
    draft.write("flood_equations.csv", equation_table(&stored).for_this_system())?;
    draft.write("flood_gauges.csv", gauge_table(floods).for_this_system())?;
    Ok(stored)
}

fn equation_table(stored: &StoredFloods) -> CsvText {
    let fixed =
        ["method", "region", "return_period", "gauges", "sp_pct", "avp", "model_error_variance"];
    let mut header = fixed.map(str::to_owned).to_vec();
    for term in ["constant".to_owned()].into_iter().chain(stored.terms()) {
        header.extend([term.clone(), format!("std_error of {term}")]);
    }
    let row = |equation: &StoredFloodEquation| {
        let mut row: Vec<Value> = vec![
            equation.method.as_str().into(),
            equation.region.as_deref().into(),
            number(equation.return_period),
            equation.gauges.into(),
            significant(equation.sp_pct, 4),
            significant(equation.avp, 7),
            significant(equation.model_error_variance, 7),
        ];
        for (&coefficient, &error) in equation.coefficients.iter().zip(&equation.standard_errors) {
            row.extend([significant(coefficient, 8), significant(error, 7)]);
        }
        row
    };
    CsvText::new(&header, stored.equations.iter().map(row))
}

/// Each gauge's own 100-year flood, and each method's from the other gauges.
fn gauge_table(floods: &FittedFloods) -> CsvText {
    let mut header = ["id", "lon", "lat", "area_km2", "years", "q100"].map(str::to_owned).to_vec();
    header.extend(floods.scores.iter().map(|score| format!("q100_{}", score.method.name())));
    let mut rows = Vec::new();
    for (place, gauge) in floods.model.network.gauges.iter().enumerate() {
        let at = gauge.site.place();
        let mut row = vec![gauge.id.as_str().into(), number(at.x), number(at.y)];
        row.extend([significant(gauge.site.area_km2, 7), number(gauge.years)]);
        row.push(significant(gauge.curve.flood(DESIGN_PERIOD), 7));
        for score in &floods.scores {
            row.push(significant(10f64.powf(score.predicted[place]), 7));
        }
        rows.push(row);
    }
    CsvText::new(&header, rows)
}

/// For the overview.
pub(super) fn line(stored: &StoredFloods) -> String {
    let error = stored.adopted().and_then(|score| score.sp_pct).unwrap_or(f64::NAN);
    format!(
        "Floods by {}, from {} gauges; the 100-year flood has a standard error of prediction of {error:.0}%",
        stored.method, stored.gauges
    )
}
