//! The QGIS project: the folder's layers among those of the backdrop, and a print layout.

use geo::Geometry;
use skewmap_folder::{BASE_MAP, Draft};
use skewmap_gis::qgis::{PrintedPage, Project, ProjectLayer, Style, project_xml};
use skewmap_gis::{Crs, write_geopackage};
use skewmap_report::{Locator, Panel, Paper, Pen};

use crate::backdrop::layers::{BackdropLayer, stroke_of};
use crate::backdrop::{self, Backdrop};
use crate::drawing::Picture;
use crate::error::Result;
use crate::layers::{ISOLINES, STATIONS, line_features, line_style, line_title};
use crate::{Subject, regions};

/// The QGIS project.
pub const PROJECT: &str = "map.qgs";

/// Plain x and y get none. Returns the base map's name if a file of the user's has it.
pub(crate) fn write(
    subject: Subject,
    backdrop: &Backdrop,
    picture: Option<&Picture>,
    mut layers: Vec<ProjectLayer>,
    draft: &mut Draft,
) -> Result<Vec<&'static str>> {
    let Some(crs) = subject.crs() else { return Ok(Vec::new()) };
    let mut passed_over = Vec::new();
    if draft.is_taken(BASE_MAP) {
        passed_over.push(BASE_MAP);
    } else {
        let names = picture.map_or(&[][..], |picture| &picture.drawn.names);
        let mut more = backdrop::layers::of(&backdrop.scenery, names, backdrop.extent);
        if let Some(picture) = picture {
            more.extend(own_lines(subject, &picture.content.panels[0]));
        }
        for layer in layers
            .iter_mut()
            .filter(|layer| layer.id == ISOLINES && subject.data.edited_lines.is_some())
        {
            layer.visible = false;
            layer.in_legend = false;
        }
        add_backdrop(&mut layers, more, crs, draft)?;
    }
    let scenery = &backdrop.scenery;
    let page = PrintedPage {
        title: subject.title(),
        subtitle: subject.subtitles().join(". "),
        note: scenery.note.clone(),
        millimetres: backdrop.page.millimetres(),
        can_turn: !matches!(backdrop.page.paper, Paper::Custom { .. }),
        graticule: backdrop.graticule,
        scale_units: backdrop.page.scales(),
        has_north: scenery.north.is_some(),
        km_per_unit: scenery.km_per_unit.or(crs.km_per_unit()).unwrap_or(1.0),
        locator: scenery
            .locator
            .as_ref()
            .map(|locator| (locator.to_svg().as_str().to_owned(), Locator::ASPECT)),
    };
    let project = Project { crs: crs.clone(), extent: backdrop.extent, layers, page };
    draft.write(PROJECT, project_xml(&project)?)?;
    Ok(passed_over)
}

/// The lines that only the figure has: those edited by hand, and the hachures.
fn own_lines(subject: Subject, panel: &Panel) -> Vec<BackdropLayer> {
    let mut layers = Vec::new();
    if let Some(edited) = &subject.data.edited_lines {
        layers.push(BackdropLayer {
            features: line_features("edited_isolines", edited.lines.clone()),
            style: line_style(subject.style, panel.interval),
            title: line_title("Edited isolines", subject.style, panel.interval),
            in_legend: true,
            is_over: true,
        });
    }
    if !panel.hollows.is_empty() {
        let style = Style::hachures(stroke_of(Pen::of_isolines(subject.style.kind, false)));
        let shapes =
            panel.hollows.iter().map(|line| (Geometry::from(line.clone()), "hollow".into()));
        layers.push(backdrop::layers::layer(
            "hollows",
            "Hachures on a hollow",
            style,
            shapes.collect(),
        ));
    }
    layers
}

fn add_backdrop(
    project: &mut Vec<ProjectLayer>,
    backdrop: Vec<BackdropLayer>,
    crs: &Crs,
    draft: &mut Draft,
) -> Result<()> {
    let mut over =
        project.iter().take_while(|layer| [STATIONS, regions::LAYER].contains(&layer.id)).count();
    let mut packaged = Vec::new();
    for layer in backdrop {
        let id = layer.features.name;
        let entry = ProjectLayer {
            id,
            title: layer.title,
            source: format!("{BASE_MAP}|layername={id}"),
            crs: crs.clone(),
            style: layer.style.clone(),
            visible: true,
            in_legend: layer.in_legend,
        };
        if layer.is_over {
            project.insert(over, entry);
            over += 1;
        } else {
            project.push(entry);
        }
        if layer.is_over && id == backdrop::layers::WATER {
            for each in project.iter_mut() {
                each.style = each.style.clone().clear_of(id);
            }
        }
        packaged.push((layer.features, layer.style));
    }
    if !packaged.is_empty() {
        write_geopackage(&draft.path(BASE_MAP)?, packaged, Some(crs))?;
    }
    Ok(())
}
