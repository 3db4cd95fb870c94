//! The QGIS project: the folder's layers among those of the backdrop, and a print layout.

use skewmap_folder::{BASE_MAP, Draft};
use skewmap_gis::qgis::{PrintedPage, Project, ProjectLayer, project_xml};
use skewmap_gis::{Crs, write_geopackage};
use skewmap_report::Locator;

use crate::backdrop::{self, Backdrop};
use crate::error::Result;
use crate::layers::STATIONS;
use crate::{Subject, regions};

/// The QGIS project.
pub const PROJECT: &str = "map.qgs";

/// Plain x and y get none. Returns the base map's name if a file of the user's has it.
pub(crate) fn write(
    subject: Subject,
    backdrop: &Backdrop,
    mut layers: Vec<ProjectLayer>,
    draft: &mut Draft,
) -> Result<Vec<&'static str>> {
    let Some(crs) = subject.crs() else { return Ok(Vec::new()) };
    let mut passed_over = Vec::new();
    if draft.is_taken(BASE_MAP) {
        passed_over.push(BASE_MAP);
    } else {
        add_backdrop(&mut layers, backdrop, crs, draft)?;
    }
    let scenery = &backdrop.scenery;
    let page = PrintedPage {
        title: subject.title(),
        subtitle: subject.subtitles().join(". "),
        note: scenery.note.clone(),
        millimetres: backdrop.page.millimetres(),
        degrees: backdrop.degrees,
        scale_unit: backdrop.page.scale(),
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

fn add_backdrop(
    project: &mut Vec<ProjectLayer>,
    backdrop: &Backdrop,
    crs: &Crs,
    draft: &mut Draft,
) -> Result<()> {
    let mut over =
        project.iter().take_while(|layer| [STATIONS, regions::LAYER].contains(&layer.id)).count();
    let mut packaged = Vec::new();
    for layer in backdrop::layers::of(&backdrop.scenery, backdrop.extent) {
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
