//! The folder's tables: the stations, the quadrangles and a study's ranking.

use geo::{Coord, Point};
use serde_json::Value;
use skewmap_gis::{ColumnKind, Features};
use skewmap_study::Comparison;
use skewmap_text::{CsvText, number};

use crate::gauges::{Column, columns};
use crate::mapping::{FittedMap, MapInputs};
use crate::results::Candidate;

pub(super) fn stations(map: FittedMap<'_>, in_lon_lat: bool) -> Features<'_> {
    let MapInputs { gauges, places, network, .. } = map.inputs;
    let model = map.model;
    let numbers = map.inputs.numbers();
    let column = |name: &str, values: Vec<f64>| {
        let by_gauge: Vec<_> = numbers.iter().map(|&station| Some(values[station?])).collect();
        Column::new(name, ColumnKind::Real, move |gauge, _| number(by_gauge[gauge]))
    };
    let own = |values: &[f64]| {
        values.iter().map(|&value| map.inputs.scale.to_value(value)).collect::<Vec<_>>()
    };
    let values = own(&network.samples.values);
    let predictions = own(&model.predictions);
    let residuals =
        values.iter().zip(&predictions).map(|(value, prediction)| value - prediction).collect();
    let mut more = vec![
        column("predicted", predictions),
        column("residual", residuals),
        column("fitted", own(&model.fitted)),
    ];
    if model.parts.iter().all(|part| part.regression.is_some()) {
        let mut leverage = vec![f64::NAN; network.count()];
        let mut influence = leverage.clone();
        for part in &model.parts {
            let Some(equation) = &part.regression else { continue };
            for (own, &station) in part.stations.iter().enumerate() {
                leverage[station] = equation.leverage[own];
                influence[station] = equation.influence[own];
            }
        }
        more.extend([column("leverage", leverage), column("influence", influence)]);
    }
    let columns = columns(gauges, more);
    let fields = columns.iter().map(|column| (column.name.clone(), column.kind)).collect();
    let rows = gauges.all.iter().enumerate().map(move |(i, gauge)| {
        let at: Option<Coord> = if in_lon_lat { gauge.at } else { places[i] };
        (
            at.map(|at| Point(at).into()),
            columns.iter().map(|column| (column.value)(i, gauge)).collect(),
        )
    });
    Features { name: "stations", fields, rows: Box::new(rows) }
}

pub(super) fn quadrangles(map: FittedMap) -> CsvText {
    let mut rows = Vec::new();
    for part in &map.model.parts {
        let region = part.region.map(|region| map.inputs.network.regions[region].as_str());
        for each in &part.quadrangles {
            rows.push(vec![
                each.west.into(),
                each.south.into(),
                each.stations.into(),
                number(map.inputs.scale.to_value(each.mean)),
                region.into(),
            ]);
        }
    }
    CsvText::new(["west", "south", "stations", "mean", "region"], rows)
}

pub(super) fn ranking(comparison: &Comparison) -> CsvText {
    let header = [
        &["rank", "name", "method", "stations"][..],
        &Candidate::FIGURES,
        &["drawable", "adopted"],
    ]
    .concat();
    let mut rows = Vec::new();
    for (rank, candidate) in (1..).zip(Candidate::all_of(comparison)) {
        let mut row: Vec<Value> = vec![
            rank.into(),
            candidate.name.as_str().into(),
            candidate.method.as_str().into(),
            candidate.stations.into(),
        ];
        row.extend(candidate.figures().map(number));
        row.extend([candidate.drawable, candidate.adopted].map(Value::from));
        rows.push(row);
    }
    CsvText::new(header, rows)
}
