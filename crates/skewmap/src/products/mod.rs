//! Draws a fitted method into a map folder.

mod layers;
mod legend;
pub(crate) mod pictures;
mod pieces;
mod rasters;
pub(crate) mod tables;

pub(crate) use layers::{Layers, close, warn_if_no_lines};
pub(crate) use legend::Legend;
use rasters::Rasters;
use skewmap_gis::qgis::Style;
use skewmap_isolines::Levels;
use skewmap_report::{MapPicture, render_png, short};
use skewmap_study::{Comparison, Regions};

use crate::cli::Settings;
use crate::cli::map_options::{DrawOptions, OutputKind};
use crate::commands::Output;
use crate::failure::{Failure, Result};
use crate::field::Field;
use crate::folder::Draft;
use crate::log::{Log, counted};
use crate::outcome::{Outcome, equation_text};
use crate::report::{self, Maps};
use crate::setup::Setup;
use crate::summary::Findings;

/// A fitted method, ready to be drawn.
pub(crate) struct Publication<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) outcome: &'a Outcome,
    pub(crate) comparison: Option<&'a Comparison>,
    pub(crate) options: &'a DrawOptions,
    pub(crate) settings: &'a Settings,
    pub(crate) log: &'a Log,
}

/// A surface on the grid, with its error where that differs from place to place.
struct Drawn {
    surface: (Field, Legend),
    error: Option<(Field, Legend)>,
    range: (f32, f32),
}

impl Publication<'_> {
    pub(crate) fn write(&self, mut draft: Draft) -> Result<Output> {
        let Self { setup, outcome, comparison, options, settings, log } = *self;
        let inputs = setup.gauges.files(settings.paths());
        draft.spare(&inputs)?;
        let drawn = outcome.undrawable.is_empty().then(|| self.draw(&mut draft)).transpose()?;
        let title = options.title.as_deref().unwrap_or(setup.quantity());
        let range = drawn.as_ref().map(|drawn| drawn.range);
        // A flat map has no line to carry its value.
        let constant = range
            .filter(|&(min, max)| min == max)
            .map_or(String::new(), |(value, _)| format!(": {} everywhere", short(value.into())));
        let subtitles = [
            outcome.describe() + &constant,
            format!(
                "{}; mean square error {}",
                counted(setup.network.count(), "station"),
                short(outcome.regional_mse)
            ),
        ];
        let mut draft = self.write_layers(draft, drawn.as_ref())?.finish(
            title,
            &subtitles.join(". "),
            setup.grid.extent(),
        )?;
        if outcome.model.parts.iter().any(|part| !part.quadrangles.is_empty()) {
            draft.write("quadrangles.csv", tables::quadrangles(setup, outcome)?)?;
        }
        comparison
            .map(|comparison| draft.write("ranking.csv", tables::ranking(comparison)?))
            .transpose()?;

        let findings = Findings {
            setup,
            outcome,
            comparison,
            regions: Regions::of(&setup.network),
            range,
            warnings: log.warnings(),
        };
        let picture = |(field, legend): &(Field, Legend), title: &str, is_surface: bool| {
            Ok::<_, Failure>(MapPicture {
                subtitles: subtitles.to_vec(),
                ..pictures::of_field(setup, outcome, field, legend, title, is_surface)?
            })
        };
        let (wants_picture, wants_report) =
            (options.wants(OutputKind::Picture), options.wants(OutputKind::Report));
        let map = drawn
            .as_ref()
            .filter(|_| wants_picture || wants_report)
            .map(|drawn| picture(&drawn.surface, title, true))
            .transpose()?;
        let make_report = || {
            let error = drawn.as_ref().and_then(|drawn| drawn.error.as_ref());
            let error_map = error
                .filter(|_| outcome.regional_mse_kind == "local")
                .map(|error| picture(error, "Error of the map", false))
                .transpose()?;
            let maps = Maps {
                map: map.clone(),
                error_map,
                surface: drawn.as_ref().map(|drawn| &drawn.surface.0),
                error: error.map(|error| &error.0),
            };
            report::compose(&findings, title, maps, &settings.to_toml(draft.folder()), &inputs)
        };
        let (png, report) = rayon::join(
            || map.as_ref().filter(|_| wants_picture).map(|map| render_png(&map.to_svg())),
            || wants_report.then(make_report),
        );
        png.transpose()?.map(|png| draft.write("map.png", png)).transpose()?;
        report
            .transpose()?
            .into_iter()
            .flatten()
            .try_for_each(|(name, content)| draft.write(&name, content))?;

        let wrote = close(draft, findings.to_json(), settings, log)?;
        Ok(Output {
            text: String::new(),
            closing: [vec![wrote], closing_lines(&findings)].concat(),
            summary: Some(findings.summary()),
        })
    }

    fn draw(&self, draft: &mut Draft) -> Result<Drawn> {
        let Self { setup, outcome, options, settings, log, .. } = *self;
        let mut metadata = settings.metadata();
        metadata.retain(|(key, _)| key != "method");
        metadata.extend([
            ("method".into(), outcome.recipe.method.name().into()),
            ("description".into(), outcome.describe()),
        ]);
        let mut rasters = Rasters {
            setup,
            draft: options.wants(OutputKind::Raster).then_some(draft),
            metadata,
            log,
        };
        let (field, range) = rasters.draw(
            "gridding",
            &|tile| outcome.model.surface.fill(tile, &setup.land),
            &[("skew.tif", &|value| value)],
        )?;
        let empty = "no cell of the grid has a value; check --radius, --extent, the boundary and any covariate's raster";
        let (range, held) = range.zip(field.range()).ok_or_else(|| Failure::new(empty))?;
        let legend = Legend::new(
            setup.quantity(),
            &options.levels(setup.is_skew()),
            (range.0.min(held.0), range.1.max(held.1)),
            setup.is_skew(),
        )?;
        let contoured = options.wants(OutputKind::Isolines) || options.wants(OutputKind::Bands);
        if contoured && !outcome.is_stepped() {
            warn_if_no_lines(&legend, range, log);
        }
        if contoured && field.grid() != setup.grid {
            log.note(format!(
                "the grid is too large to hold, so contours are traced on one of {} by {} cells",
                field.cols,
                field.rows()
            ));
        }
        let error = rasters.draw_error(outcome)?.and_then(|field| Some((field.range()?, field)));
        let error = error.map(|(range, field)| {
            Legend::new("Mean square error", &Levels::Automatic, range, false)
                .map(|legend| (field, legend))
        });
        Ok(Drawn { surface: (field, legend), error: error.transpose()?, range })
    }

    fn write_layers(&self, draft: Draft, drawn: Option<&Drawn>) -> Result<Layers<'_>> {
        let Self { setup, outcome, options, log, .. } = *self;
        let mut layers = Layers::new(draft, options, Some(&setup.crs));
        if options.wants(OutputKind::Stations) {
            log.progress("writing the stations", 0, 1);
            layers.add_vector(
                tables::stations(setup, outcome, layers.in_lon_lat()),
                Style::stations(),
                "Stations",
                9,
            )?;
        }
        let Some(Drawn { surface: (field, legend), error, .. }) = drawn else { return Ok(layers) };
        if options.wants(OutputKind::Isolines) || options.wants(OutputKind::Bands) {
            layers.add_contours(
                &pieces::cut(setup, outcome, field),
                legend,
                setup.grid.cell,
                log,
            )?;
        }
        if options.wants(OutputKind::Raster) {
            layers.add_raster("skew", legend)?;
            if let Some((field, legend)) = error {
                layers.add_raster("mse", legend)?;
                if let Some((least, most)) = field.range().filter(|_| {
                    layers.draft.names().iter().any(|name| name == "equivalent_years.tif")
                }) {
                    let years = rasters::years_of(outcome.mean_value());
                    layers.add_raster(
                        "equivalent_years",
                        &Legend::new(
                            "Equivalent years",
                            &Levels::Automatic,
                            (years(most), years(least)),
                            false,
                        )?,
                    )?;
                }
            }
        }
        Ok(layers)
    }
}

/// What was made, from how many stations, how good it is, and what was left out.
fn closing_lines(findings: &Findings) -> Vec<String> {
    let Findings { setup, outcome, .. } = findings;
    let mut lines = vec![format!(
        "{}, from {} of {}",
        outcome.describe(),
        setup.network.count(),
        counted(setup.gauges.all.len(), "station")
    )];
    for part in &outcome.model.parts {
        let place = part.region.map_or(String::new(), |region| {
            format!(" in region {:?}", setup.network.regions[region])
        });
        lines.extend(part.regression.as_ref().map(|equation| {
            let errors = format!(
                "model error variance {}, AVPnew {}",
                short(equation.model_error_variance),
                short(equation.avp_new)
            );
            format!("Equation{place}: {}; {errors}", equation_text(equation))
        }));
    }
    lines.extend(findings.range.map(|range| {
        format!(
            "{} {}, on {} by {} cells",
            setup.quantity(),
            report::range_text(range),
            setup.grid.cols,
            setup.grid.rows
        )
    }));
    let worth = findings
        .equivalent_years()
        .map_or(String::new(), |years| format!(", worth {years:.0} years of record"));
    let (mpress, fitted, regional) =
        (short(outcome.mpress), short(outcome.mse_fitted), short(outcome.regional_mse));
    lines.push(format!(
        "MPRESS {mpress} (fitted MSE {fitted}); regional MSE {regional} ({}){worth}",
        outcome.regional_mse_kind
    ));
    [lines, setup.gauges.left_out_lines()].concat()
}
