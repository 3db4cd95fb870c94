//! Why a method cannot be fitted, with the option that mends it; and advice that is not met.

use skewmap_study::{CandidateKind, Error, Network, Shortfall, Unadoptable};
use skewmap_surface::Error as SurfaceError;

pub(crate) fn fit_error_text(error: &Error) -> String {
    match error {
        Error::Surface(cause) => format!("{cause}{}", remedy_for(cause)),
        Error::InRegion(region, cause) => format!(
            "in region {region:?}, {}; merge it with a neighbour, or drop --by-region",
            fit_error_text(cause)
        ),
        Error::CannotAdopt { name, why, choices } => {
            let problem = match why {
                Unadoptable::Biased => {
                    "a variant that leaves the bias in is shown, but never adopted (to map such skews, give --bias none)"
                }
                Unadoptable::Reference => {
                    "the reference map exists already (apply takes it as --regional-skew)"
                }
                Unadoptable::Unknown => "these data have no candidate of that name",
            };
            let choices: Vec<String> = choices.iter().copied().map(CandidateKind::name).collect();
            format!(
                "--adopt {name}: {problem}; give model, lowest, or one of {}",
                choices.join(", ")
            )
        }
        Error::NotFitted(name) => {
            format!(
                "--adopt {name}: that candidate cannot be fitted to these stations; give another"
            )
        }
        Error::NotANumber { .. } => format!("{error}; correct it, or leave the cell empty"),
    }
}

fn remedy_for(error: &SurfaceError) -> &'static str {
    match error {
        SurfaceError::TooFewStations { .. } => "",
        SurfaceError::TooManyStations { .. } | SurfaceError::Collinear => "; use --method idw",
        SurfaceError::LambdaTooSmall(_) => "; give a larger --lambda, or gcv",
        SurfaceError::DependentCovariates => {
            "; drop one that is constant or follows from the others"
        }
        SurfaceError::SingularCovariance => {
            "; check for stations listed twice, or give --variogram a larger nugget"
        }
        SurfaceError::OnBarrier { .. } => "; move it to its own side",
        SurfaceError::TooManyNeighbours { .. } => "; give fewer --neighbours, or a --radius",
        SurfaceError::LatticeTooLarge { .. } => "; give a longer --smooth, or none",
    }
}

pub(crate) fn shortfall_text(shortfall: &Shortfall, network: &Network) -> String {
    let count = network.count();
    match shortfall {
        Shortfall::FewStations => {
            format!("{count} stations are used; Bulletin 17B advises 40, or all within 100 miles")
        }
        Shortfall::ShortRecords(short) => format!(
            "{short} of the {count} stations have fewer than the 25 years that Bulletin 17B advises"
        ),
        Shortfall::SmallMeans(sizes) => {
            let mut each = Vec::new();
            for (region, size) in sizes {
                each.push(match region {
                    Some(region) => format!("region {:?} has {size}", network.regions[*region]),
                    None => format!("the whole area has {size}"),
                });
            }
            format!("Bulletin 17B advises 20 stations for a mean, and {}", each.join(", "))
        }
    }
}
