//! The gauges of a study, with all that the methods need to know of them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use faer::Mat;
use geo::Coord;
use rayon::prelude::*;
use skewmap_hydro::skew_error::{tasker_factor, unbiased_variance};
use skewmap_hydro::{AtSite, Fit};
use skewmap_surface::{
    Barriers, Idw, Kriging, KrigingProblem, Neighbourhood, Samples, Space, Surface, ToLonLat,
};

use crate::covariance::SkewCorrelation;
use crate::sampling::{Entries, SamplingCovariance};
use crate::{
    Bias, Correlation, Gauge, GaugeRecord, RecordFacts, Term, Weighting, mean, mean_of_known,
};

/// A part of a large network is large too, unless it has no more stations than this. A study fits
/// dozens of parts, and the exact path's time grows as the cube.
const SMALL_PART: usize = 800;
/// For that reason a study tries its methods in patches on more gauges than this, though it may map them exactly.
const MOST_IN_EXACT_TRIALS: usize = 1_000;

/// A column of the samples' covariates.
#[derive(Debug, Clone, PartialEq)]
pub struct Covariate {
    /// As the user writes it, such as `log(area_km2)`.
    pub name: String,
    /// Whether its value is known between the stations.
    pub drawable: bool,
    /// False for a bend of a smooth term, which means nothing by itself.
    pub is_plotted: bool,
}

/// Stations ready to be fitted. Either all have `years` or none has.
#[derive(Clone)]
pub struct Network {
    /// Their places, values and weights.
    pub samples: Samples,
    /// Their records, in the same order.
    pub records: Vec<GaugeRecord>,
    /// The names of the samples' regions.
    pub regions: Vec<String>,
    /// The samples' covariates.
    pub terms: Vec<Covariate>,
    /// False for any other value.
    pub is_skew: bool,
    /// What influence does not cross.
    pub barriers: Barriers,
    /// The method by which skews come from peaks.
    pub at_site: AtSite,
    /// The correction that the values carry.
    pub bias: Bias,
    /// The rule that the weights follow.
    pub weighting: Weighting,
    /// Whether Bayesian regression passes over nested basins.
    pub screens_redundant: bool,
    /// False if the stations' places are not known; they then all stand at one.
    pub has_places: bool,
    /// The way from the samples' coordinates to degrees.
    pub to_lon_lat: ToLonLat,
    /// Whether it is worked on in patches, with no matrix over all stations. Set it before correlating.
    pub is_large: bool,
    /// The model of flood correlation. A small network holds the correlation of the skews' errors too.
    pub(crate) correlation: Option<(Correlation, Option<Arc<Mat<f64>>>)>,
}

impl Network {
    /// With the command's defaults, independent errors, and coordinates taken as degrees.
    pub fn new(samples: Samples, records: Vec<GaugeRecord>) -> Self {
        Self {
            is_large: samples.count() > Kriging::LIMIT,
            samples,
            records,
            regions: Vec::new(),
            terms: Vec::new(),
            is_skew: true,
            barriers: Barriers::default(),
            at_site: AtSite::B17c,
            bias: Bias::Tasker,
            weighting: Weighting::Variance,
            screens_redundant: true,
            has_places: true,
            to_lon_lat: Arc::new(|at| at),
            correlation: None,
        }
    }

    /// The gauges that are used, each at its place in `space`. Their values are taken for skews
    /// with record lengths only if `is_skew`.
    pub fn of_gauges<'a>(
        space: Space,
        gauges: impl Iterator<Item = (&'a Gauge, Coord)>,
        regions: &[String],
        terms: &[Term],
        is_skew: bool,
    ) -> Self {
        let mut samples = Samples::new(space, Vec::new(), Vec::new(), Vec::new());
        let numbers: HashMap<&String, usize> = regions.iter().zip(0..).collect();
        let mut records = Vec::new();
        let mut at_site = None;
        for (gauge, at) in gauges {
            samples.points.push(at);
            samples.values.push(gauge.value.unwrap_or(f64::NAN));
            samples.weights.push(gauge.weight.unwrap_or(f64::NAN));
            at_site = at_site.or(gauge.analysis().peaks.as_ref().map(|peaks| peaks.method));
            if !regions.is_empty() {
                samples.regions.push(
                    gauge
                        .station
                        .details()
                        .region
                        .as_ref()
                        .and_then(|name| numbers.get(name))
                        .copied(),
                );
            }
            if !terms.is_empty() {
                samples.covariates.push(terms.iter().filter_map(|term| term.of(gauge)).collect());
            }
            let (first, last) = gauge.span();
            let mut record = RecordFacts {
                area_km2: gauge.station.details().area_km2,
                basin: gauge.basin.clone(),
                span: gauge.analysis().own_span.or(first.zip(last)),
                ..RecordFacts::default()
            };
            if is_skew {
                record.years = gauge.analysis().effective_years;
                record.peaks.extend(gauge.analysis().peaks.iter().flat_map(|peaks| peaks.gauged()));
            }
            records.push(record.into());
        }
        let covariate = |term: &Term| Covariate {
            name: term.name(),
            drawable: term.is_drawable(),
            is_plotted: !term.is_bend(),
        };
        let mut network = Self::new(samples, records);
        network.is_skew = is_skew;
        network.regions = regions.to_vec();
        network.terms = terms.iter().map(covariate).collect();
        network.at_site = at_site.unwrap_or(network.at_site);
        network
    }

    /// Gauges with skews from their peaks, leaving out those that cannot be fitted.
    pub fn of_records(
        space: Space,
        points: &[Coord],
        records: Vec<Vec<(i32, f64)>>,
        at_site: AtSite,
    ) -> (Self, Vec<usize>) {
        let count = points.len();
        let samples = Samples::new(space, points.to_vec(), vec![0.0; count], vec![1.0; count]);
        Self { at_site, ..Self::new(samples, vec![GaugeRecord::default(); count]) }
            .with_records(records)
    }

    /// The same stations with other peaks, and the numbers of those that could be fitted.
    pub(crate) fn with_records(&self, records: Vec<Vec<(i32, f64)>>) -> (Self, Vec<usize>) {
        const FEWEST_PEAKS: usize = 5;
        let fit = |record: &Vec<(i32, f64)>| {
            Fit::of_flows(record, self.at_site).ok().filter(|fit| fit.years >= FEWEST_PEAKS)
        };
        let fits: Vec<Option<Fit>> = records.par_iter().map(fit).collect();
        let mut network = Self { correlation: None, ..self.clone() };
        for (station, (fit, peaks)) in fits.iter().zip(records).enumerate() {
            if let Some(fit) = fit {
                network.samples.values[station] =
                    fit.moments.skew * self.bias.factor(fit.effective_years);
                let gauge = &mut network.records[station];
                (gauge.facts_mut().years, gauge.facts_mut().span, gauge.facts_mut().peaks) =
                    (Some(fit.effective_years), Some(fit.span), peaks);
            }
        }
        let kept: Vec<usize> = (0..fits.len()).filter(|&station| fits[station].is_some()).collect();
        let mut network = network.subset(&kept);
        network.samples.weights = network.weights(self.weighting);
        if let Some(model) = self.correlation_model() {
            network.correlate(model);
        }
        (network, kept)
    }

    /// Makes the stations' errors correlated, as floods that follow `model` make them.
    pub fn correlate(&mut self, model: Correlation) {
        let matrix = || self.skew_correlation(model).among(&Vec::from_iter(0..self.count()));
        self.correlation = Some((model, (!self.is_large).then(matrix).map(Arc::new)));
    }

    /// The same with a correlation typical of the United States, which it returns.
    pub fn correlate_typically(&mut self) -> Correlation {
        self.correlate(Correlation::TYPICAL);
        Correlation::TYPICAL
    }

    /// The model given to [`Self::correlate`].
    pub fn correlation_model(&self) -> Option<Correlation> {
        self.correlation.as_ref().map(|&(model, _)| model)
    }

    /// The network as a study tries its methods on it.
    pub(crate) fn for_trials(&self) -> Cow<'_, Self> {
        let is_costly = !self.is_large && self.count() > MOST_IN_EXACT_TRIALS;
        let Some(model) = self.correlation_model().filter(|_| is_costly) else {
            return Cow::Borrowed(self);
        };
        Cow::Owned(Self { is_large: true, correlation: Some((model, None)), ..self.clone() })
    }

    /// The number of stations.
    pub fn count(&self) -> usize {
        self.samples.count()
    }

    /// Whether record lengths are known.
    pub fn has_years(&self) -> bool {
        self.records.first().is_some_and(|gauge| gauge.facts().years.is_some())
    }

    pub(crate) fn subset(&self, stations: &[usize]) -> Self {
        let pick = |all: &Mat<f64>| {
            Mat::from_fn(stations.len(), stations.len(), |i, j| all[(stations[i], stations[j])])
        };
        let correlation = self.correlation.as_ref();
        let mut part = Self {
            samples: self.samples.subset(stations),
            records: stations.iter().map(|&station| self.records[station].clone()).collect(),
            regions: self.regions.clone(),
            terms: self.terms.clone(),
            barriers: self.barriers.clone(),
            to_lon_lat: self.to_lon_lat.clone(),
            is_large: self.is_large && stations.len() > SMALL_PART,
            correlation: correlation
                .map(|(model, matrix)| (*model, matrix.as_deref().map(pick).map(Arc::new))),
            ..*self
        };
        if let Some((model, None)) = correlation {
            part.correlate(*model);
        }
        part
    }

    /// `samples` are its own, perhaps with other values.
    pub(crate) fn kriging<'a>(
        &self,
        samples: &'a Samples,
        columns: &'a [usize],
        noise: &'a SamplingCovariance,
    ) -> KrigingProblem<'a> {
        KrigingProblem { samples, columns, noise, is_large: self.is_large, progress: &|_, _| () }
    }

    /// The stations of each region.
    pub fn by_region(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.regions.len()];
        for (station, region) in self.samples.regions.iter().enumerate() {
            if let Some(region) = *region {
                members[region].push(station);
            }
        }
        members
    }

    pub(crate) fn weights(&self, weighting: Weighting) -> Vec<f64> {
        let mean_years = mean(self.records.iter().filter_map(|gauge| gauge.facts().years));
        self.records
            .iter()
            .map(|gauge| {
                gauge.facts().years.map_or(1.0, |years| weighting.weight(years, mean_years))
            })
            .collect()
    }

    pub(crate) fn bias_factor(&self, station: usize) -> f64 {
        self.records[station].facts().years.map_or(1.0, |years| self.bias.factor(years))
    }

    /// The variance of each value, given the true skew there; zero without record lengths.
    /// A station's own skew is not used, so that its weight does not follow its error.
    pub(crate) fn sampling_variances(&self, true_skew: impl Fn(usize) -> f64) -> Vec<f64> {
        let of = |(station, gauge): (usize, &GaugeRecord)| {
            gauge.facts().years.map_or(0.0, |years| {
                unbiased_variance(years, true_skew(station))
                    * (self.bias.factor(years) / tasker_factor(years)).powi(2)
            })
        };
        self.records.iter().enumerate().map(of).collect()
    }

    fn skew_correlation(&self, model: Correlation) -> SkewCorrelation<'_> {
        SkewCorrelation::new(&self.samples, &self.records, self.has_places, model)
    }

    /// S, for errors of these variances.
    pub(crate) fn covariance_with(&self, variances: &[f64]) -> SamplingCovariance<'_> {
        let correlation = match &self.correlation {
            None => Entries::Independent,
            Some((_, Some(matrix))) => Entries::Held(matrix),
            Some((model, None)) => Entries::Computed(self.skew_correlation(*model)),
        };
        SamplingCovariance::new(correlation, variances)
    }

    /// S, with the mean of each station's neighbours as its true skew. The variance grows with the
    /// size of the skew, so one mean for all would understate it wherever there is a trend.
    pub(crate) fn covariance(&self) -> SamplingCovariance<'_> {
        const NEIGHBOURS: Neighbourhood = Neighbourhood { count: Some(40), radius_km: None };
        if !self.has_years() {
            return self.covariance_with(&vec![0.0; self.count()]);
        }
        let skews = Idw::new(self.samples.clone(), NEIGHBOURS, 0.0).left_out();
        self.covariance_with(&self.sampling_variances(|station| skews[station]))
    }
}

/// The mean square error of `estimates` over those of some stations that have one.
pub(crate) fn error_among(network: &Network, stations: &[usize], estimates: &[f64]) -> f64 {
    mean_of_known(stations.iter().map(|&i| (network.samples.values[i] - estimates[i]).powi(2)))
}
