//! One station's skew, and whether it is used.

use std::collections::HashSet;

use geo::Coord;
use skewmap_hydro::skew_error::bulletin_mse;
use skewmap_hydro::{AtSite, Codes, Fit, Screened, Screening, Specification, Trend, screen};
use skewmap_ingest::Station;

use crate::cli::input_options::{InputOptions, Location};

/// What the stations are read for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Table,
    Map,
    Apply,
}

/// A station's record with what is computed from it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Gauge {
    pub(crate) record: Station,
    /// The longitude and latitude that it is mapped at.
    pub(crate) at: Option<Coord>,
    pub(crate) peaks: Option<Box<Screened>>,
    pub(crate) fit: Option<Box<Fit>>,
    pub(crate) trend: Option<Trend>,
    pub(crate) years: Option<f64>,
    /// N, in the bias and the weight.
    pub(crate) effective_years: Option<f64>,
    pub(crate) skew: Option<f64>,
    pub(crate) skew_mse: Option<f64>,
    pub(crate) unbiased_skew: Option<f64>,
    /// What is mapped.
    pub(crate) value: Option<f64>,
    pub(crate) weight: Option<f64>,
    /// Why it is left out. Particulars stand in brackets at the end.
    pub(crate) reason: Option<String>,
}

impl Gauge {
    pub(super) fn assess(
        record: Station,
        options: &InputOptions,
        excluded: &HashSet<String>,
        purpose: Purpose,
    ) -> Self {
        let place = if options.location == Location::Centroid {
            record.centroid.or(record.gauge)
        } else {
            record.gauge.or(record.centroid)
        };
        let mut gauge =
            Self { at: place.map(|at| Coord { x: at.lon, y: at.lat }), record, ..Self::default() };
        gauge.screen_station(options, excluded, purpose);
        let maps_value = options.columns.value_column.is_some() && purpose != Purpose::Apply;
        let fault = if gauge.record.peaks.is_empty() {
            gauge.take_from_table(options)
        } else {
            gauge.fit_peaks(options, purpose)
        };
        let factor = gauge
            .effective_years
            .filter(|&years| years > 0.0)
            .map_or(1.0, |years| options.bias.factor(years));
        gauge.unbiased_skew = gauge.unbiased_skew.or(gauge.skew.map(|skew| skew * factor));
        if purpose == Purpose::Apply && gauge.effective_years.is_some() {
            // The weighting formula takes the sample skew.
            gauge.skew = gauge.skew.or(gauge.unbiased_skew.map(|skew| skew / factor));
        }
        let by_bulletin = gauge
            .effective_years
            .filter(|&years| years >= 3.0)
            .zip(gauge.skew)
            .map(|(years, skew)| bulletin_mse(years, skew));
        gauge.skew_mse = gauge.skew_mse.or(by_bulletin);

        gauge.value = if maps_value { gauge.record.value } else { gauge.unbiased_skew };
        match fault {
            _ if maps_value && gauge.value.is_none() => gauge.leave_out("no value"),
            Some(fault) if !maps_value => gauge.leave_out(fault),
            _ => {}
        }
        if options.columns.weight_column.is_some()
            && purpose != Purpose::Apply
            && gauge.record.weight.is_none_or(|weight| weight < 1e-100)
        {
            gauge.leave_out("no weight");
        }
        if let Some(least) = options
            .min_years
            .filter(|&least| maps_value && gauge.years.is_some_and(|years| years < least.into()))
        {
            gauge.leave_out(format!("fewer than {least} years"));
        }
        gauge
    }

    pub(crate) fn is_used(&self) -> bool {
        self.reason.is_none()
    }

    /// The first reason stands.
    pub(crate) fn leave_out(&mut self, reason: impl Into<String>) {
        self.reason.get_or_insert_with(|| reason.into());
    }

    pub(crate) fn specification(&self) -> Specification {
        self.record.specification.as_deref().cloned().unwrap_or_default()
    }

    /// The first and last years of its record.
    pub(crate) fn span(&self) -> (Option<i32>, Option<i32>) {
        self.fit.as_ref().map_or((self.record.first_year, self.record.last_year), |fit| {
            (Some(fit.span.0), Some(fit.span.1))
        })
    }

    fn screen_station(
        &mut self,
        options: &InputOptions,
        excluded: &HashSet<String>,
        purpose: Purpose,
    ) {
        if excluded.contains(&self.record.id) {
            self.leave_out("excluded by name");
        }
        // A record too short for the map is just what `apply` is for.
        if let Some(reason) = self.record.unused.clone().filter(|_| purpose != Purpose::Apply) {
            self.leave_out(reason);
        }
        if let Some(area) = self.record.area_km2 {
            if options.min_area.is_some_and(|least| area < least * (1.0 - 1e-12)) {
                self.leave_out(format!("basin smaller than --min-area ({area:.1} km2)"));
            } else if options.max_area.is_some_and(|most| area > most * (1.0 + 1e-12)) {
                self.leave_out(format!("basin larger than --max-area ({area:.1} km2)"));
            }
        }
    }

    /// Returns why its skew cannot be used.
    fn take_from_table(&mut self, options: &InputOptions) -> Option<String> {
        let Station { skew, unbiased_skew, skew_mse, years, effective_years, .. } = self.record;
        (self.skew, self.unbiased_skew, self.skew_mse) = (skew, unbiased_skew, skew_mse);
        (self.years, self.effective_years) = (years, effective_years.or(years));
        let least = f64::from(options.min_years.unwrap_or(0).max(3));
        let length = [
            years.or(effective_years).filter(|&years| years < least),
            effective_years.filter(|&years| years < 3.0),
        ];
        match length[0].or(length[1]) {
            _ if skew.or(unbiased_skew).is_none() => Some("no skew and no peaks".into()),
            short => short.map(|years| format!("fewer than {least} years ({years})")),
        }
    }

    /// Returns why its skew cannot be used.
    fn fit_peaks(&mut self, options: &InputOptions, purpose: Purpose) -> Option<String> {
        let specification = self.specification();
        let method = options.at_site.or(specification.method).unwrap_or(AtSite::B17c);
        let keep = options.keep.iter().fold(Codes::default(), |all, &codes| all | codes);
        let screening =
            Screening { keep, first_year: options.first_year, last_year: options.last_year };
        let peaks = screen(&self.record.peaks, method, &specification, screening);
        let flows: Vec<f64> = peaks.systematic().map(|(_, flow)| flow).collect();
        let fit = Fit::new(&peaks, &specification);
        let years = fit.as_ref().map_or(flows.len(), |fit| fit.years);
        let least = options.min_years.unwrap_or(if purpose == Purpose::Apply { 10 } else { 25 });
        let fault = match (&fit, peaks.omitted.last()) {
            (_, Some((_, why))) if peaks.kept.is_empty() => Some(format!(
                "no usable peaks ({} left out, the last as {why})",
                peaks.omitted.len()
            )),
            _ if years < least as usize => Some(format!("fewer than {least} years ({years})")),
            (fit, _) => fit.as_ref().err().map(|error| format!("cannot be fitted: {error}")),
        };
        (self.years, self.trend, self.peaks) =
            (Some(years as f64), Trend::of(&flows), Some(Box::new(peaks)));
        if let Ok(fit) = fit {
            (self.skew, self.skew_mse, self.effective_years) =
                (Some(fit.moments.skew), Some(fit.skew_mse), Some(fit.effective_years));
            self.fit = Some(Box::new(fit));
        }
        fault
    }
}
