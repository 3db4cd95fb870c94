//! What stands under a site's sheet: all else that PeakFQ's printout has.

use std::collections::BTreeMap;

use skewmap_hydro::{
    AtSite, Basis, Codes, Fit, Moments, Peak, PlottedFlood, RecordSummary, Screened, SkewOption,
    Specification, Threshold, codes, intervals, thresholds,
};
use skewmap_report::{Cell, FloodMark, MarkKind, SiteDetails, Table, TimePlot, flow_text};
use skewmap_text::{short, significant};

use crate::ShownSite;
use crate::flood_page::{flow_cell, names};
use crate::flood_plot::mark;
use crate::flood_sheet::chance_cells;

struct Record<'a> {
    site: &'a ShownSite<'a>,
    fit: &'a Fit,
    peaks: &'a Screened,
    specification: Specification,
    /// Empty but under Bulletin 17C.
    thresholds: Vec<Threshold>,
    /// By year; likewise empty.
    intervals: BTreeMap<i32, (f64, f64)>,
    /// By year.
    plotted: BTreeMap<i32, PlottedFlood>,
}

pub(crate) fn details(
    site: &ShownSite,
    summary: RecordSummary,
    return_periods: &[f64],
    is_open: bool,
) -> Option<SiteDetails> {
    let fit = site.gauge.analysis().fit.as_deref()?;
    let peaks = site.gauge.analysis().peaks.as_deref()?;
    let specification = site.gauge.specification();
    let is_17c = peaks.method == AtSite::B17c;
    let record = Record {
        site,
        fit,
        peaks,
        thresholds: if is_17c { thresholds(peaks, &specification) } else { Vec::new() },
        intervals: intervals(peaks, &specification),
        plotted: fit
            .plotted(peaks, &specification)
            .floods
            .into_iter()
            .map(|flood| (flood.year, flood))
            .collect(),
        specification,
    };
    let mut tables = vec![
        record.moments(),
        record.floods_by_skew(return_periods),
        record.threshold_table(),
        record.interval_table(),
        record.every_peak(),
    ];
    tables.retain(|table| !table.rows.is_empty());
    Some(SiteDetails {
        title: "Record, moments, thresholds and peaks",
        is_open,
        figure: record.time_plot().to_svg(),
        facts: record.facts(summary),
        tables,
    })
}

pub(crate) fn table(caption: impl Into<String>, header: &[&str], rows: Vec<Vec<Cell>>) -> Table {
    Table { caption: caption.into(), header: names(header), rows, marked: None }
}

/// A flow that may have no limit.
fn limit_text(flow: f64) -> String {
    if flow.is_finite() { significant(flow, 7).to_string() } else { "∞".into() }
}

impl Record<'_> {
    fn unit(&self) -> String {
        self.site.unit.clone().unwrap_or("the unit of the peaks".into())
    }

    fn facts(&self, summary: RecordSummary) -> Table {
        let Self { site, fit, peaks, .. } = self;
        let is_17c = peaks.method == AtSite::B17c;
        let is_17b = peaks.method == AtSite::B17b;
        let count = |count: usize| Some(count.to_string());
        let found_by = if self.specification.low_threshold.is_some() { "given" } else { "by test" };
        let trend = site.gauge.analysis().trend;
        let facts = [
            ("Unit", Some(site.unit.clone().unwrap_or("not stated".into()))),
            ("Drainage area, km²", site.gauge.station.details().area_km2.map(flow_text)),
            ("Gauged peaks used", count(summary.gauged_peaks)),
            ("Added years", count(summary.added_years).filter(|_| summary.added_years > 0)),
            ("Historic peaks used", count(summary.historic_peaks)),
            ("Peaks not used", count(peaks.all().count() - peaks.counted().len())),
            ("Years without flow", count(summary.zero_years)),
            ("Low outliers", count(summary.low_outliers)),
            (
                "Low-outlier threshold",
                summary
                    .low_outlier_threshold
                    .map(|flow| format!("{}, {found_by}", significant(flow, 5))),
            ),
            ("High outliers", count(summary.high_outliers).filter(|_| is_17b)),
            ("Historic period, years", Some(peaks.historic_period.to_string()).filter(|_| is_17b)),
            ("Years below a threshold", count(summary.threshold_years).filter(|_| is_17c)),
            ("Years with an interval", count(summary.interval_years).filter(|_| is_17c)),
            ("Years that the skew is worth", Some(format!("{:.1}", fit.effective_years))),
            (
                "Kendall's tau",
                trend.map(|trend| format!("{} (p = {:.3})", short(trend.tau), trend.p_value)),
            ),
            (
                "Sen's slope, a year",
                summary.trend_slope.map(|slope| significant(slope, 4).to_string()),
            ),
            ("Probability-plot correlation", summary.fit_correlation.map(|r| format!("{r:.4}"))),
        ];
        let row = |(name, value): (&str, Option<String>)| {
            Some(vec![Cell::Text(name.into()), Cell::Text(value?)])
        };
        table("The record", &["What", "Value"], facts.into_iter().filter_map(row).collect())
    }

    fn moments(&self) -> Table {
        let Self { site, fit, .. } = self;
        let logs =
            self.peaks.gauged().filter(|&(_, flow)| flow > 0.0).map(|(_, flow)| flow.log10());
        let regional = site.estimate.regional;
        let weighted = regional.and_then(|regional| fit.curve(SkewOption::Weighted, regional).ok());
        let mut rows = Vec::new();
        let mut marked = None;
        let used =
            if site.estimate.curve.is_some() { site.estimate.option } else { SkewOption::Station };
        for (name, option, curve, mse) in [
            (
                "Gauged peaks above zero, as they are",
                None,
                Moments::of(&Vec::from_iter(logs)).ok(),
                None,
            ),
            ("Station skew", Some(SkewOption::Station), Some(fit.moments), Some(fit.skew_mse)),
            ("Weighted skew", Some(SkewOption::Weighted), weighted, None),
            (
                "Regional skew",
                Some(SkewOption::Regional),
                site.estimate.regional_curve,
                regional.map(|own| own.mse),
            ),
        ] {
            let Some(Moments { mean, sd, skew }) = curve else { continue };
            if option == Some(used) {
                marked = Some(rows.len());
            }
            let numbers =
                [mean, sd, skew, mse.unwrap_or(f64::NAN)].map(|value| Cell::Fixed(value, 4));
            rows.push([Cell::Text(name.into())].into_iter().chain(numbers).collect());
        }
        let header = ["Curve", "Mean", "Standard deviation", "Skew", "MSE of the skew"];
        Table {
            marked,
            ..table(
                "Moments of the logarithms, to base 10. The marked row gives the floods.",
                &header,
                rows,
            )
        }
    }

    fn floods_by_skew(&self, return_periods: &[f64]) -> Table {
        let is_17c = self.peaks.method == AtSite::B17c;
        let mut rows = Vec::new();
        for (flood, &years) in self.site.floods.iter().zip(return_periods) {
            let mut row = chance_cells(years);
            row.extend([flood.flow, flood.by_station_skew, flood.by_regional_skew].map(flow_cell));
            row.push(if is_17c {
                Cell::Fixed(flood.variance.unwrap_or(f64::NAN), 4)
            } else {
                flow_cell(flood.expected)
            });
            rows.push(row);
        }
        let last = if is_17c { "Variance of its logarithm" } else { "Expected probability" };
        let header = [
            "Years",
            "Annual chance, %",
            "Flood",
            "By the station skew",
            "By the regional skew",
            last,
        ];
        table(format!("Floods by each skew, in {}", self.unit()), &header, rows)
    }

    fn threshold_table(&self) -> Table {
        let row = |Threshold { perception, basis }: &Threshold| {
            let basis = match basis {
                _ if perception.lower.is_infinite() => "missing",
                Basis::Record => "the record",
                Basis::Assumed => "assumed from the historic peaks",
                Basis::Specification => "the specification",
                Basis::HighestSince => "a peak's \"highest since\"",
                Basis::HistoricPeriod => "the historic period",
                Basis::Added => "given",
            };
            vec![
                Cell::Count((*perception.years.start()).into()),
                Cell::Count((*perception.years.end()).into()),
                Cell::Text(limit_text(perception.lower)),
                Cell::Text(limit_text(perception.upper)),
                Cell::Text(basis.into()),
            ]
        };
        let caption =
            "Perception thresholds, before any low outliers raise them. Other years are missing.";
        table(
            caption,
            &["From", "To", "Lower", "Upper", "Basis"],
            self.thresholds.iter().map(row).collect(),
        )
    }

    fn interval_table(&self) -> Table {
        let mut rows = Vec::new();
        for (year, (lower, upper)) in &self.intervals {
            rows.push(vec![
                Cell::Count((*year).into()),
                Cell::Text(limit_text(*lower)),
                Cell::Text(limit_text(*upper)),
            ]);
        }
        table("Floods that are known only within limits", &["Water year", "Lower", "Upper"], rows)
    }

    fn every_peak(&self) -> Table {
        let details = self.site.gauge.station.details();
        let mut fates: Vec<(Peak, String)> =
            self.peaks.kept.iter().map(|peak| (*peak, self.fate(peak))).collect();
        fates.extend(
            self.peaks.omitted.iter().map(|(peak, why)| (*peak, format!("left out: {why}"))),
        );
        fates.sort_by_key(|(peak, _)| peak.year);
        let mut rows = Vec::new();
        for (peak, mut fate) in fates {
            if let Some((_, since)) =
                details.highest_since.iter().find(|(year, _)| *year == peak.year)
            {
                fate += &format!("; said to be the highest since {since}");
            }
            let chance =
                self.plotted.get(&peak.year).map_or(f64::NAN, |flood| 100.0 * flood.exceedance);
            rows.push(vec![
                Cell::Count(peak.year.into()),
                Cell::Exact(peak.flow.unwrap_or(f64::NAN)),
                Cell::Text(codes::shown(peak.codes)),
                Cell::Fixed(chance, 2),
                Cell::Text(fate),
            ]);
        }
        let header = ["Water year", "Flow", "Codes", "Plotted chance, %", "Fate"];
        table(format!("Every peak, in {}, with its USGS codes.", self.unit()), &header, rows)
    }

    /// Of a peak that is kept.
    fn fate(&self, peak: &Peak) -> String {
        let fate = if peak.flow.is_some_and(|flow| self.fit.is_low_outlier(flow)) {
            "low outlier, censored"
        } else if self.intervals.contains_key(&peak.year) {
            "used as an interval"
        } else if peak.codes.has(Codes::HISTORIC) {
            "used as historic"
        } else {
            "used"
        };
        match self.site.gauge.station.details().extension.as_deref() {
            Some((index, _)) if peak.codes.has(Codes::ADDED) => {
                format!("added from {index}; {fate}")
            }
            _ => fate.to_owned(),
        }
    }

    fn time_plot(&self) -> TimePlot {
        let at_year = |flood: &PlottedFlood| FloodMark {
            across: flood.year.into(),
            ..mark(flood, self.peaks)
        };
        let mut floods: Vec<FloodMark> = self.plotted.values().map(at_year).collect();
        // A peak below its year's threshold is used, but has no plotting position.
        for peak in self.peaks.all().filter(|peak| !self.plotted.contains_key(&peak.year)) {
            let Some(flow) = peak.flow else { continue };
            let is_used = self.peaks.kept.contains(peak);
            floods.push(FloodMark {
                across: peak.year.into(),
                flow: (flow, flow),
                kind: if is_used { MarkKind::Gauged } else { MarkKind::LeftOut },
                label: format!("{}: {}", peak.year, flow_text(flow)),
            });
        }
        let periods = self.thresholds.iter().map(|run| &run.perception);
        let periods = periods.filter(|period| period.lower > 0.0 && period.lower.is_finite());
        TimePlot {
            floods,
            thresholds: periods.map(|period| (period.years.clone(), period.lower)).collect(),
            low_threshold: self.fit.low_threshold.filter(|_| self.fit.low_outliers > 0),
            unit: self.site.unit.clone(),
        }
    }
}
