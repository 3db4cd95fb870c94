//! The report's figures.

use crate::ScaleUnit;
use crate::chart::{Axis, Chart};
use crate::svg::Style;
use crate::{RecordPlot, Svg};

const DOTS: Style = &[("fill", "#2c75b8"), ("fill-opacity", "0.55")];
const CURVE: Style = &[("stroke", "#c83e3a"), ("stroke-width", "1.8")];
const GUIDE: Style = &[("stroke", "#555"), ("stroke-dasharray", "4 3")];
const HEIGHT: f64 = 280.0;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#999999", "#56b4e9", "#0072b2", "#e69f00", "#009e73", "#d55e00"];

/// Each method's name, its error less the best one's, and that difference's standard error.
pub fn ranking(methods: &[(&str, f64, f64)], adopted: usize, error: &str) -> Svg {
    let ends =
        methods.iter().flat_map(|&(_, difference, error)| [difference - error, difference + error]);
    let x = Axis::covering(&format!("{error} above the lowest"), ends.chain([0.0]));
    let y = Axis::of_names(methods.iter().map(|method| method.0));
    let mut chart = Chart::new(&x, &y, 16.0 * methods.len() as f64 + 4.0);
    chart.line(&[(0.0, y.range.0), (0.0, y.range.1)], GUIDE);
    for (place, &(_, difference, error)) in methods.iter().enumerate() {
        let (row, colour) = (place as f64, if place == adopted { "#c83e3a" } else { "#2c75b8" });
        chart.line(
            &[(difference - error, row), (difference + error, row)],
            &[("stroke", colour), ("stroke-width", "1.5")],
        );
        chart.dots(
            &[(difference, row)],
            if place == adopted { 4.5 } else { 3.0 },
            &[("fill", colour)],
        );
    }
    chart.finish("The methods' errors")
}

/// Each group's name with its least value, quartiles and greatest value.
pub fn box_plots(groups: &[(&str, [f64; 5])], quantity: &str) -> Svg {
    let x = Axis::covering(quantity, groups.iter().flat_map(|group| group.1));
    let mut chart = Chart::new(
        &x,
        &Axis::of_names(groups.iter().map(|group| group.0)),
        32.0 * groups.len() as f64 + 6.0,
    );
    for (place, &(_, [min, lower, median, upper, max])) in groups.iter().enumerate() {
        let row = place as f64;
        chart.line(&[(min, row), (max, row)], &[("stroke", "#333")]);
        let (from, to) = (chart.place(lower, row - 0.28), chart.place(upper, row + 0.28));
        chart.drawing.rect(
            from,
            (to.0 - from.0, to.1 - from.1),
            &[("fill", "#bedaeb"), ("stroke", "#333")],
        );
        chart.line(&[(median, row - 0.28), (median, row + 0.28)], CURVE);
    }
    chart.finish("Box plots by region")
}

/// Pairs of a prediction and the station's own value.
pub fn observed_against_predicted(pairs: &[(f64, f64)], prediction: &str) -> Svg {
    let all = || pairs.iter().flat_map(|&(predicted, observed)| [predicted, observed]);
    let (x, y) = (Axis::covering(prediction, all()), Axis::covering("Observed", all()));
    about_the_diagonal(pairs, &x, &y).finish("Observed against predicted")
}

/// Pairs of the logarithms of a predicted flood and of the gauge's own.
pub fn floods_against_predicted(pairs: &[(f64, f64)], unit: Option<&str>) -> Svg {
    let axis = |title: &str| {
        let logs = pairs.iter().flat_map(|&(predicted, observed)| [predicted, observed]);
        let title = unit.map_or(title.to_owned(), |unit| format!("{title}, {unit}"));
        Axis { title, ..Axis::of_flows(logs, unit) }
    };
    let mut x = axis("Predicted from the other gauges");
    // Flows are long numbers, and would run into each other.
    x.ticks = x.ticks.iter().step_by(x.ticks.len().div_ceil(6).max(1)).cloned().collect();
    let y = axis("The gauge's own");
    about_the_diagonal(pairs, &x, &y).finish("The gauges' floods against their predictions")
}

fn about_the_diagonal(pairs: &[(f64, f64)], x: &Axis, y: &Axis) -> Chart {
    let mut chart = Chart::new(x, y, 340.0);
    chart.line(&[(x.range.0, y.range.0), (x.range.1, y.range.1)], GUIDE);
    chart.dots(pairs, 2.4, DOTS);
    chart
}

/// Pairs of a covariate and the station's value, with a line through the means of up to eight groups.
pub fn against_covariate(pairs: &[(f64, f64)], covariate: &str, quantity: &str) -> Svg {
    let x = Axis::covering(covariate, pairs.iter().map(|pair| pair.0));
    let y = Axis::covering(quantity, pairs.iter().map(|pair| pair.1));
    let mut sorted = pairs.to_vec();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let groups = (sorted.len() / 15).clamp(2, 8);
    let mut means = Vec::new();
    for group in sorted.chunks(sorted.len().div_ceil(groups).max(1)) {
        let mean =
            |of: fn(&(f64, f64)) -> f64| group.iter().map(of).sum::<f64>() / group.len() as f64;
        means.push((mean(|pair| pair.0), mean(|pair| pair.1)));
    }
    let mut chart = Chart::new(&x, &y, HEIGHT);
    chart.dots(pairs, 2.2, DOTS);
    chart.line(&means, CURVE);
    chart.finish(&format!("{quantity} against {covariate}"))
}

/// A bar for each of up to six `methods` in each named group.
pub fn bars_by_group(methods: &[&str], groups: &[(&str, Vec<f64>)], quantity: &str) -> Svg {
    const BAR: f64 = 9.0;
    let x = Axis::covering(quantity, groups.iter().flat_map(|group| group.1.clone()).chain([0.0]));
    let y = Axis::of_names(groups.iter().map(|group| group.0));
    let count = methods.len() as f64;
    let mut chart = Chart::new(&x, &y, (BAR * count + 14.0) * (groups.len() as f64 + 0.2));
    for (row, (_, values)) in groups.iter().enumerate() {
        for (place, (&value, colour)) in values.iter().zip(COLOURS).enumerate() {
            if value.is_finite() {
                let (left, middle) = chart.place(value.min(0.0), row as f64);
                let width = chart.place(value.max(0.0), 0.0).0 - left;
                let top = middle + BAR * (place as f64 - count / 2.0);
                chart.drawing.rect((left, top), (width.max(0.8), BAR - 1.0), &[("fill", colour)]);
            }
        }
    }
    chart.line(&[(0.0, y.range.0), (0.0, y.range.1)], &[("stroke", "#333")]);
    for (name, colour) in methods.iter().zip(COLOURS) {
        chart.key(name, |drawing, (x, y)| {
            drawing.rect((x - 5.0, y - 5.0), (10.0, 10.0), &[("fill", colour)])
        });
    }
    chart.finish(&format!("{quantity} by region"))
}

fn distance_axis(distances: impl Iterator<Item = f64>, unit: ScaleUnit) -> Axis {
    Axis::covering(&format!("Distance between stations ({})", unit.name()), distances.chain([0.0]))
}

/// Pairs of gauges and the fitted curve, as distance in km and correlation.
pub fn correlation(pairs: &[(f64, f64)], curve: &[(f64, f64)], unit: ScaleUnit) -> Svg {
    let [pairs, curve] = [pairs, curve]
        .map(|points| Vec::from_iter(points.iter().map(|&(km, y)| (km / unit.km(), y))));
    let x = distance_axis(curve.iter().map(|point| point.0), unit);
    let y = Axis::covering(
        "Correlation of log peaks",
        pairs.iter().map(|point| point.1).chain([0.0, 1.0]),
    );
    let mut chart = Chart::new(&x, &y, HEIGHT);
    chart.dots(&pairs, 1.5, DOTS);
    chart.line(&curve, CURVE);
    chart.finish("Correlation against distance")
}

/// A record's peaks and fitted curve, on log-probability paper.
pub fn frequency_curve(record: &RecordPlot) -> Svg {
    let highest = record.curve.last().map(|point| point.1);
    let y = Axis::of_flows(
        record.peaks.iter().map(|point| point.1).chain(highest),
        record.unit.as_deref(),
    );
    let mut chart = Chart::new(&Axis::of_return_periods(3.1), &y, HEIGHT);
    chart.dots(&record.peaks, 2.6, DOTS);
    chart.cut_line(&record.curve, CURVE);
    chart.finish("Frequency curve")
}

/// A record's sample skew as it grew, against the regional skew there.
pub fn running_skew(record: &RecordPlot) -> Svg {
    let x = Axis::covering("Years of record", record.running_skew.iter().map(|point| point.0));
    let y = Axis::covering(
        "Sample skew",
        record.running_skew.iter().map(|point| point.1).chain([record.regional_skew]),
    );
    let mut chart = Chart::new(&x, &y, HEIGHT);
    chart.line(&[(x.range.0, record.regional_skew), (x.range.1, record.regional_skew)], GUIDE);
    chart.line(&record.running_skew, CURVE);
    chart.finish("Skew against record length")
}

/// For each distance in km: the semivariance seen, that of the model, and that of sampling error.
pub fn variogram(bins: &[[f64; 4]], unit: ScaleUnit) -> Svg {
    let series = |column: usize| {
        bins.iter().map(|bin| (bin[0] / unit.km(), bin[column])).collect::<Vec<_>>()
    };
    let x = distance_axis(bins.iter().map(|bin| bin[0] / unit.km()), unit);
    let y = Axis::covering("Semivariance", bins.iter().flat_map(|bin| [bin[1], bin[2], 0.0]));
    let mut chart = Chart::new(&x, &y, HEIGHT);
    chart.line(&series(2), CURVE);
    chart.line_key("The model", CURVE);
    if bins.iter().any(|bin| bin[3] > 0.0) {
        chart.line(&series(3), GUIDE);
        chart.line_key("Sampling error alone", GUIDE);
    }
    chart.dots(&series(1), 3.5, DOTS);
    chart.finish("Variogram")
}

/// For each of up to four azimuths, the bins of [`variogram`].
pub fn variograms_by_direction(directions: &[(f64, Vec<[f64; 4]>)], unit: ScaleUnit) -> Svg {
    let all = || directions.iter().flat_map(|(_, bins)| bins);
    let x = distance_axis(all().map(|bin| bin[0] / unit.km()), unit);
    let y = Axis::covering("Semivariance", all().flat_map(|bin| [bin[1], bin[2], 0.0]));
    let mut chart = Chart::new(&x, &y, HEIGHT);
    for ((azimuth, bins), &colour) in directions.iter().zip(&COLOURS[2..]) {
        let series = |column: usize| {
            bins.iter().map(|bin| (bin[0] / unit.km(), bin[column])).collect::<Vec<_>>()
        };
        let pen = [("stroke", colour), ("stroke-width", "1.6")];
        chart.line(&series(2), &pen);
        chart.dots(&series(1), 3.0, &[("fill", colour)]);
        chart.line_key(&format!("Azimuth {azimuth}°"), &pen);
    }
    chart.finish("Variograms by direction")
}
