//! The folder's tables: the stations, the quadrangles and a study's ranking.

use geo::{Coord, Point};
use serde_json::{Value, json};
use skewmap_gis::{Features, FieldKind};
use skewmap_study::{Candidate, Comparison, Equation};

use crate::csv_text::{number, table};
use crate::failure::Result;
use crate::gauges::columns::{Column, columns};
use crate::outcome::Outcome;
use crate::setup::Setup;

pub(super) fn stations<'a>(
    setup: &'a Setup,
    outcome: &'a Outcome,
    in_lon_lat: bool,
) -> Features<'a> {
    let Setup { gauges, numbers, places, network, .. } = setup;
    let column = |name: &str, values: Vec<f64>| {
        Column(
            name.to_owned(),
            FieldKind::Real,
            Box::new(move |gauge, _| number(numbers[gauge].map(|station| values[station]))),
        )
    };
    let residuals = network
        .samples
        .values
        .iter()
        .zip(&outcome.predictions)
        .map(|(value, prediction)| value - prediction);
    let mut more = vec![
        column("predicted", outcome.predictions.clone()),
        column("residual", residuals.collect()),
        column("fitted", outcome.fitted.clone()),
    ];
    if outcome.model.parts.iter().all(|part| part.regression.is_some()) {
        let gathered = |of: fn(&Equation) -> &Vec<f64>| {
            let mut values = vec![f64::NAN; network.count()];
            for part in &outcome.model.parts {
                part.stations
                    .iter()
                    .zip(part.regression.iter().flat_map(of))
                    .for_each(|(&station, &value)| values[station] = value);
            }
            values
        };
        more.extend([
            column("leverage", gathered(|equation| &equation.leverage)),
            column("influence", gathered(|equation| &equation.influence)),
        ]);
    }
    let columns = columns(gauges, more);
    let fields = columns.iter().map(|Column(name, kind, _)| (name.clone(), *kind)).collect();
    let rows = gauges.all.iter().enumerate().map(move |(i, gauge)| {
        let at: Option<Coord> = if in_lon_lat { gauge.at } else { places[i] };
        (at.map(|at| Point(at).into()), columns.iter().map(|column| column.2(i, gauge)).collect())
    });
    Features { name: "stations", fields, rows: Box::new(rows) }
}

pub(super) fn quadrangles(setup: &Setup, outcome: &Outcome) -> Result<String> {
    let rows = outcome.model.parts.iter().flat_map(|part| {
        let region = json!(part.region.map(|region| &setup.network.regions[region]));
        part.quadrangles.iter().map(move |q| {
            vec![q.west.into(), q.south.into(), q.stations.into(), number(q.mean), region.clone()]
        })
    });
    table(["west", "south", "stations", "mean", "region"], rows)
}

/// A candidate's figures, by their names in every output.
pub(crate) fn figures(candidate: &Candidate) -> [(&'static str, Option<f64>); 7] {
    let errors = &candidate.errors;
    [
        ("mse_fitted", errors.mse_fitted),
        ("mpress", errors.mpress),
        ("mse_split", errors.mse_split),
        ("mse_corrected", errors.mse_corrected),
        ("mse_other_years", errors.mse_other_years),
        ("difference", Some(candidate.difference)),
        ("standard_error", Some(candidate.standard_error)),
    ]
}

pub(super) fn ranking(comparison: &Comparison) -> Result<String> {
    let header = ["rank", "name", "method", "stations"]
        .into_iter()
        .chain(figures(&comparison.candidates[0]).map(|(name, _)| name))
        .chain(["drawable", "adopted"]);
    let row = |(place, candidate): (usize, &Candidate)| {
        let names: [Value; 4] = [
            (place + 1).into(),
            candidate.name.into(),
            candidate.method().into(),
            candidate.errors.stations.into(),
        ];
        let flags = [candidate.drawable, place == comparison.adopted].map(Value::from);
        names
            .into_iter()
            .chain(figures(candidate).map(|(_, value)| number(value)))
            .chain(flags)
            .collect()
    };
    table(header, comparison.candidates.iter().enumerate().map(row))
}
