//! Methods and candidates in words.

use std::collections::BTreeMap;

use skewmap_study::{CandidateKind, FittedModel, Method, Network, Properties, Variant, Weighting};
use skewmap_surface::ValueScale;
use skewmap_text::{counted, length_text};

fn method_title(method: Method) -> &'static str {
    match method {
        Method::Idw => "Inverse distance",
        Method::Spline => "Thin-plate spline",
        Method::RadiusMean => "Mean within a radius",
        Method::Quadrangle => "Mean by quadrangle",
        Method::Mean => "Mean",
        Method::Ols => "Ordinary least squares",
        Method::Wls => "Weighted least squares",
        Method::Bgls => "Bayesian WLS/GLS",
        Method::Kriging => "Kriging",
        Method::Linear => "Linear on triangles",
        Method::Natural => "Natural neighbours",
        Method::Nearest => "Nearest station",
        _ => Properties::of(method).name,
    }
}

/// As in "Inverse distance, smoothed, by region".
pub(crate) fn candidate_title(kind: CandidateKind) -> String {
    let (start, variants) = match kind {
        CandidateKind::Fitted(Method::Mean, [Variant::ByRegion, rest @ ..]) => {
            ("Regional means", rest)
        }
        CandidateKind::Fitted(method, variants) => (method_title(method), variants),
        CandidateKind::Reference => ("The reference map", &[][..]),
    };
    let mut title = start.to_owned();
    for variant in variants {
        title += match variant {
            Variant::Unweighted => ", unweighted",
            Variant::ByYears => ", by years",
            Variant::StationSkews => ", of station skews",
            Variant::ByRegion => ", by region",
            Variant::Covariates => ", with covariates",
            Variant::Smoothed => ", smoothed",
            Variant::Tuned => ", tuned",
        };
    }
    title
}

/// Each candidate's name, with its title.
pub(crate) fn candidate_titles() -> BTreeMap<String, String> {
    CandidateKind::all().map(|kind| (kind.name(), candidate_title(kind))).collect()
}

/// A fitted method in a few words, with its main parameters.
pub(crate) fn describe(model: &FittedModel, network: &Network, scale: ValueScale) -> String {
    let spec = &model.spec;
    let part = &model.parts[0];
    let is_whole = model.parts.len() == 1;
    let mut words = vec![match (spec.method, part.radius_km) {
        (Method::RadiusMean, Some(radius)) => format!("Mean within {}", length_text(radius, "km")),
        (Method::Quadrangle, _) => "Mean by one-degree quadrangle".to_owned(),
        (method, _) => method_title(method).to_owned(),
    }];
    if spec.parameters.is_searched && !is_whole {
        words.push("tuned".into());
    } else {
        if spec.method == Method::Idw {
            let count = part.neighbours.map_or("all".into(), |count| count.to_string());
            words.push(format!("{count} neighbours"));
            words.extend(
                part.radius_km.map(|radius| format!("within {}", length_text(radius, "km"))),
            );
        }
        words
            .extend(part.power.filter(|&power| power != 1.0).map(|power| format!("power {power}")));
        match part.smoothing_km {
            Some(length) if is_whole => {
                words.push(format!("smoothed over {}", length_text(length, "km")))
            }
            Some(_) => words.push("smoothed".into()),
            None => {}
        }
    }
    if is_whole && let Some(freedom) = part.degrees_of_freedom {
        words.push(format!("{freedom:.1} degrees of freedom"));
    }
    if is_whole && let Some(field) = &part.field {
        let given =
            spec.parameters.variogram.and(field.variogram.shape).filter(|_| field.sill > 0.0);
        words.extend(given.map(|shape| shape.name().to_owned()));
        words.push(match field.range_km {
            Some(range) if field.probability >= 0.5 => {
                format!("range {}", length_text(range, "km"))
            }
            _ => "near its trend".into(),
        });
        words.extend(field.azimuth.map(|azimuth| format!("stretched along {azimuth:.0}°")));
    }
    if !network.barriers.is_empty() {
        words.push("with barriers".into());
    }
    if scale.log_offset.is_some() {
        words.push("of logarithms".into());
    }
    if !part.columns.is_empty() {
        words.push(format!("with {}", counted(part.columns.len(), "covariate")));
    }
    match spec.weighting {
        Some(Weighting::Equal) => words.push("unweighted".into()),
        Some(_) => words.push("weighted by years".into()),
        None => {}
    }
    if spec.station_skews {
        words.push("of station skews".into());
    }
    if spec.by_region {
        words.push("by region".into());
    }
    words.join(", ")
}
