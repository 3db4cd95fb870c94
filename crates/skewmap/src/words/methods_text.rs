//! The report's account of how a map was made. It says only what the run did.

use std::collections::BTreeSet;

use skewmap_figure::{Methods, Subject};
use skewmap_folder::{StoredCriterion, StoredErrorKind, StoredFindings, StoredMap, StoredStation};
use skewmap_hydro::AtSite;
use skewmap_study::{Adoption, Bias, Method, Properties, Weighting};
use skewmap_surface::Lambda;
use skewmap_text::{counted, short};

use super::flood_methods;
use super::references::{self as works, Work};
use crate::settings::{KeptPeaks, Settings};

/// `made` are the settings that the map was made with.
pub(crate) fn methods_text(subject: Subject, made: &Settings) -> Methods {
    let Some(map) = subject.map else { return Methods::default() };
    let findings = &subject.data.findings;
    let mut account = Account { subject, map, findings, made, cited: BTreeSet::new() };
    let paragraphs = [
        account.stations(),
        account.station_skews(),
        account.surface(),
        account.shared_storms(),
        account.errors(),
        account.study(),
        map.floods.as_ref().map_or(Vec::new(), |floods| {
            flood_methods::sentences(floods, |work| account.cite(work))
        }),
    ];
    Methods {
        paragraphs: paragraphs
            .iter()
            .filter(|own| !own.is_empty())
            .map(|own| own.join(" "))
            .collect(),
        references: account.cited.iter().map(|work| work.entry.to_owned()).collect(),
    }
}

/// Each method gives the sentences of one paragraph.
struct Account<'a> {
    subject: Subject<'a>,
    map: &'a StoredMap,
    findings: &'a StoredFindings,
    made: &'a Settings,
    cited: BTreeSet<Work>,
}

impl Account<'_> {
    fn cite(&mut self, work: Work) -> String {
        self.cited.insert(work);
        format!("({})", work.citation)
    }

    fn used(&self) -> impl Iterator<Item = &StoredStation> {
        self.findings.stations.iter().filter(|station| station.is_used())
    }

    fn method(&self) -> Option<Method> {
        Properties::method_named(&self.map.method)
    }

    /// Whether the adopted candidate of a study is the variant whose name has this in it.
    fn is_variant(&self, part: &str) -> bool {
        self.map.study.as_ref().is_some_and(|study| study.adopted.contains(part))
    }

    fn stations(&mut self) -> Vec<String> {
        let map = self.map;
        let mut sentences = vec![match map.stations_left_out {
            0 => format!("The analysis used {}.", counted(map.stations_used, "station")),
            others => format!(
                "The analysis used {} of {} stations; the reason for leaving out the other {others} is given below.",
                map.stations_used,
                map.stations_seen()
            ),
        }];
        let mut years: Vec<f64> = self.used().filter_map(|station| station.years).collect();
        years.sort_by(f64::total_cmp);
        if years.len() == map.stations_used && years.len() > 1 {
            let median = (years[(years.len() - 1) / 2] + years[years.len() / 2]) / 2.0;
            let spans = self.used().filter_map(|station| station.span);
            let period = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            let period =
                period.map_or(String::new(), |(first, last)| format!(", from {first} to {last}"));
            let (least, most) = (years[0], years[years.len() - 1]);
            sentences.push(format!(
                "Their records are {least} to {most} years long, with a median of {median}{period}."
            ));
        }
        if let Some(days) = map.duration_days {
            sentences
                .push(format!("A year's flood is its largest mean flow of {days} days in a row."));
        }
        let record = &self.made.input.record;
        if !record.extensions.is_empty() {
            sentences.push("Years that MOVE.3 added count in those lengths, but not in the mapped skews or their weights.".into());
        }
        let is_amended = !record.low_thresholds.is_empty()
            || !record.perceptions.is_empty()
            || !record.intervals.is_empty()
            || !record.historic_periods.is_empty();
        if is_amended || record.highest_since {
            sentences.push(
                "Some gauges have the thresholds, intervals or history that the settings give."
                    .into(),
            );
        }
        if !self.findings.at_site.is_empty() && map.duration_days.is_none() {
            let kinds = [
                (KeptPeaks::Regulated, "regulation"),
                (KeptPeaks::Urban, "urbanisation"),
                (KeptPeaks::DamFailure, "dam failure"),
            ];
            let dropped = kinds.iter().filter(|(kind, _)| !self.made.input.keep.contains(kind));
            let dropped = Vec::from_iter(dropped.map(|(_, name)| *name)).join(" or ");
            if !dropped.is_empty() {
                sentences.push(format!("Any peak coded as affected by {dropped} was left out."));
            }
        }
        let equations = map.fits.iter().filter_map(|fit| fit.regression.as_ref());
        let redundant: usize = equations.map(|equation| equation.redundant_stations).sum();
        let has_basins = map.stations_at_centroid.is_some_and(|count| count > 0);
        if let Some(places) = map.places_text().filter(|_| has_basins) {
            sentences.push(format!("The stations were placed: {places}."));
        }
        if redundant > 0 {
            let by_outline = if has_basins {
                " (or, where both have outlines, with most of one basin within the other)"
            } else {
                ""
            };
            sentences.push(format!(
                "Of two gauges within half the square root of their mean area of each other{by_outline}, and with areas that differ at most fivefold, only the longer record was kept. That left out {}.",
                counted(redundant, "station")
            ));
        }
        sentences
    }

    fn station_skews(&mut self) -> Vec<String> {
        let mut sentences = Vec::new();
        if !self.map.is_skew() {
            return sentences;
        }
        for method in [AtSite::B17c, AtSite::B17b, AtSite::Moments] {
            if self.findings.at_site.iter().all(|name| name != method.name()) {
                continue;
            }
            let how = match method {
                AtSite::B17c => format!(
                    "Bulletin 17C {}, with the expected moments algorithm {} and the multiple Grubbs-Beck test for low outliers {}",
                    self.cite(works::BULLETIN_17C),
                    self.cite(works::EXPECTED_MOMENTS),
                    self.cite(works::LOW_OUTLIERS)
                ),
                AtSite::B17b => format!(
                    "Bulletin 17B {}, with its tests for outliers",
                    self.cite(works::BULLETIN_17B)
                ),
                AtSite::Moments => "plain sample moments".into(),
            };
            sentences.push(format!(
                "Station skews of the logarithms of the annual peaks were computed by {how}."
            ));
        }
        if self.findings.stations.is_empty() {
            return sentences;
        }
        if !self.findings.has_years() {
            sentences.push("The stations' skews were taken as given. With no record lengths, none was corrected for bias.".into());
            return sentences;
        }
        let is_corrected =
            self.used().any(|station| station.skew.is_some_and(|skew| Some(skew) != station.value));
        sentences.push(match self.made.input.bias {
            _ if !is_corrected || self.is_variant("station-skews") => {
                "The skews were mapped with no further correction for bias.".into()
            }
            Bias::Hardison => format!(
                "A skew from N years was corrected for bias by the factor 1 + 8.5/N {}.",
                self.cite(works::HARDISON)
            ),
            _ => format!(
                "A skew from N years was corrected for bias by the factor 1 + 6/N {}.",
                self.cite(works::TASKER)
            ),
        });
        sentences
    }

    fn surface(&mut self) -> Vec<String> {
        let map = self.map;
        let mut sentences = Vec::from_iter(self.estimator());
        sentences.extend(self.weights());
        let lengths: Vec<String> = map
            .fits
            .iter()
            .filter_map(|fit| Some(self.subject.style.distance(fit.smoothing_km?)))
            .collect();
        match &lengths[..] {
            [] => {}
            [length] => sentences.push(format!(
                "The surface was then smoothed, so that a wave {length} long kept half its height."
            )),
            _ => sentences.push("The surface was then smoothed.".into()),
        }
        let covariates: BTreeSet<&str> =
            map.fits.iter().flat_map(|fit| &fit.covariates).map(String::as_str).collect();
        if !covariates.is_empty() {
            sentences
                .push(format!("The covariates were {}.", Vec::from_iter(covariates).join(", ")));
        }
        if map.is_by_region() {
            sentences.push(format!(
                "Each of {} was fitted on its own.",
                counted(map.fits.len(), "region")
            ));
        }
        if let Some(offset) = map.value_scale().log_offset {
            let plus = if offset == 0.0 { String::new() } else { format!(" plus {offset}") };
            sentences.push(format!("The fit was to the logarithms of the values{plus}, and the map shows its antilogarithms."));
        }
        if self.subject.data.ground.as_ref().is_some_and(|ground| !ground.barriers.is_empty()) {
            sentences.push("Influence went around the barriers, and did not cross them.".into());
        }
        if self.subject.data.surface.is_some() {
            let grid = &map.grid;
            let system = if grid.is_plain() { "plain x and y" } else { &grid.crs };
            sentences.push(format!(
                "The result was computed on {} by {} cells, in {system}.",
                grid.columns, grid.rows
            ));
        }
        if self.subject.data.edited_lines.is_some() {
            sentences.push("The isolines that are shown were then edited by hand.".into());
        }
        sentences
    }

    fn estimator(&mut self) -> Option<String> {
        let fit = self.map.fits.first()?;
        let within = fit
            .radius_km
            .map_or(String::new(), |km| format!(" within {}", self.subject.style.distance(km)));
        let is_skew = self.map.is_skew();
        let how = match self.method()? {
            Method::Idw => {
                let source = self.cite(if is_skew { works::LUMIA } else { works::SHEPARD });
                let stations = fit
                    .neighbours
                    .map_or("all stations".into(), |count| format!("the {count} nearest stations"));
                match self
                    .map
                    .fits
                    .iter()
                    .all(|own| (own.neighbours, own.power) == (fit.neighbours, fit.power))
                {
                    true => format!(
                        "the mean of {stations}{within}, weighted by the inverse of their distance to the power {} {source}",
                        fit.power.unwrap_or(1.0)
                    ),
                    false => format!(
                        "a mean of the nearest stations weighted by inverse distance {source}, with their number and the power tuned for each region"
                    ),
                }
            }
            Method::Spline => {
                let is_chosen = self.map.study.is_some() || self.made.method.lambda == Lambda::Gcv;
                let stiffness =
                    if is_chosen { "chosen by generalised cross-validation" } else { "given" };
                format!(
                    "that of a thin-plate smoothing spline {}, whose stiffness was {stiffness}",
                    self.cite(works::WAHBA)
                )
            }
            Method::RadiusMean => {
                format!("the mean of the stations{within} {}", self.cite(works::HONG))
            }
            Method::Quadrangle => format!(
                "the mean of the stations in its one-degree quadrangle, as in Bulletin 17B {}",
                self.cite(works::BULLETIN_17B)
            ),
            Method::Mean => "the mean of the stations".into(),
            Method::Ols => "that of a regression by ordinary least squares".into(),
            Method::Wls => format!(
                "that of a regression by weighted least squares {}",
                self.cite(works::TASKER)
            ),
            Method::Bgls => format!(
                "that of a Bayesian WLS/GLS regression {}: its coefficients came from weighted least squares, and their precision and the model error variance from generalised least squares, under an exponential prior of rate 10",
                self.cite(works::VEILLEUX)
            ),
            Method::Kriging => {
                let variogram = match self
                    .made
                    .method
                    .variogram
                    .filter(|_| self.map.study.is_none())
                {
                    Some(_) => {
                        "the variogram that is listed below, of which any part not given was estimated"
                    }
                    None => {
                        "an average over several variograms, each fitted by restricted likelihood with weak priors and weighted by its posterior probability"
                    }
                };
                format!("kriged {}, by {variogram}", self.cite(works::CRESSIE))
            }
            Method::Linear => "interpolated linearly on the stations' Delaunay triangles".into(),
            Method::Natural => {
                format!("interpolated among its natural neighbours {}", self.cite(works::SIBSON))
            }
            Method::Nearest => "that of the nearest station".into(),
            _ => return None,
        };
        Some(format!("The estimate at each place was {how}."))
    }

    /// Of the methods that weigh their stations as they are told to.
    fn weights(&self) -> Option<String> {
        if !matches!(
            self.method()?,
            Method::Idw | Method::Spline | Method::RadiusMean | Method::Quadrangle | Method::Mean
        ) {
            return None;
        }
        let mut weights = self.used().filter_map(|station| station.weight);
        let first = weights.next()?;
        let by = match self.made.input.weighting {
            _ if weights.all(|weight| weight == first) || self.is_variant("unweighted") => {
                return None;
            }
            _ if self.is_variant("by-years") => "its years of record",
            _ if self.made.input.columns.weight.is_some() || !self.map.is_skew() => {
                "the weight that its table gave it"
            }
            Weighting::Years => "its years of record",
            _ => "the inverse of its skew's sampling variance",
        };
        Some(format!("Each station counted by {by}."))
    }

    fn shared_storms(&mut self) -> Vec<String> {
        let mut sentences = Vec::new();
        let has_model = self.map.regional_mse_kind != StoredErrorKind::Mpress
            && self.method() != Some(Method::Wls);
        if !self.map.is_skew() || !self.findings.has_years() || !has_model {
            return sentences;
        }
        sentences.push(format!(
            "Each skew's sampling variance followed from its record length {}.",
            self.cite(works::GRIFFIS)
        ));
        let Some(model) = self.map.correlation else {
            sentences.push("The stations' sampling errors were taken as independent.".into());
            return sentences;
        };
        let source = match &self.map.correlation_fit {
            _ if self.made.model.correlation.is_some() => "was given".into(),
            Some(fit) => format!(
                "was fitted to {} of gauges with {} or more years in common",
                counted(fit.pairs, "pair"),
                fit.common_years
            ),
            None => "was assumed, as is typical of other regions".into(),
        };
        sentences.push(format!(
            "The correlation of annual peaks D miles apart, tanh({} + exp({} - {} D)), {source}. That of two skews followed from it and from their common years {}.",
            short(model.a),
            short(model.b),
            short(-model.c),
            self.cite(works::MARTINS)
        ));
        sentences
    }

    fn errors(&self) -> Vec<String> {
        let stated = match self.map.regional_mse_kind {
            StoredErrorKind::Mpress => "that figure",
            StoredErrorKind::Local => "kriging's variance of prediction at a new site",
            StoredErrorKind::Avp if matches!(self.method(), Some(Method::Bgls | Method::Wls)) => {
                "the variance of prediction at a new site: the model error variance, plus that of the equation itself"
            }
            StoredErrorKind::Avp => {
                "the variance of prediction that kriging's model of the field gives to this method"
            }
        };
        let mut sentences = vec![
            "Each station was predicted from the others, and MPRESS is the mean square of those errors.".to_owned(),
            format!("The map's stated error is {stated}."),
        ];
        if self.findings.error_follows_place {
            sentences.push("It was raised or lowered by a smooth factor where the stations' own misses called for that.".into());
        }
        sentences
    }

    fn study(&mut self) -> Vec<String> {
        let Some(study) = &self.map.study else { return Vec::new() };
        let mut sentences = vec![format!(
            "In all, {} were compared on the same stations, each with its tuning done apart from the station that it predicted.",
            counted(study.candidates.len(), "candidate")
        )];
        sentences.push(match study.criterion {
            StoredCriterion::Mpress => "They were ranked by MPRESS.".into(),
            StoredCriterion::MseCorrected => "They were ranked by MPRESS, corrected for the stations' sampling error and for the storms that they share.".into(),
        });
        if study.candidates.iter().any(|candidate| candidate.errors.mse_other_years.is_some()) {
            sentences.push("Each was also tried on years that it was not fitted to.".into());
        }
        sentences.push(match self.made.study.adopt {
            Adoption::Lowest => format!("The one of least MPRESS was adopted, as Bulletin 17B advises {}.", self.cite(works::BULLETIN_17B)),
            Adoption::Named(_) => "The adopted one was chosen by name.".into(),
            _ => "The rule was to adopt kriging, or a Bayesian constant where the two hardly differ, unless another method was better by two standard errors.".into(),
        });
        sentences
    }
}
