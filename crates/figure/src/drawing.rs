//! The order in which a figure's files are made.

use std::collections::BTreeSet;

use skewmap_folder::Draft;
use skewmap_report::{DrawnMap, MapPicture, Shapes, letters_without_font};

use crate::decoration::Decoration;
use crate::details::names_overlay;
use crate::error::Result;
use crate::layers::{self, NewLayers};
use crate::legend::Legend;
use crate::report::{Methods, Rasters, Report};
use crate::{Subject, Wanted, exports, georeference, pictures, project};

/// The first of the picture's files.
pub const PICTURE: &str = "map.png";
const MAP_FILES: [&str; 3] = [PICTURE, "map.svg", "map.pdf"];
const FLOOD_FILES: [&str; 3] = ["q100.png", "q100.svg", "q100.pdf"];

/// A smaller share of the map that is far from stations is only hatched.
const NOTABLE_FAR_SHARE: f64 = 0.05;

/// The map's own page.
pub(crate) struct Picture {
    pub(crate) content: MapPicture,
    pub(crate) drawn: DrawnMap,
}

/// A map with its colours and its backdrop, ready to be drawn.
pub struct Figure<'a> {
    subject: Subject<'a>,
    wanted: Wanted,
    /// None without a surface.
    legend: Option<Legend>,
    /// None without places, or if nothing needs it.
    decoration: Option<Decoration>,
    /// None without either of those, or if nothing is wanted.
    picture: Option<Picture>,
    /// The 100-year flood, if a study has mapped it.
    floods: Option<Picture>,
}

impl<'a> Figure<'a> {
    /// Does all that the forms share. Fails at once if the `layers` would be too large to trace.
    pub fn new(subject: Subject<'a>, wanted: Wanted, layers: &NewLayers) -> Result<Self> {
        if let Some((cut, stored)) = layers.surface.as_ref().zip(subject.data.surface.as_ref())
            && (layers.lines || layers.bands)
        {
            cut.check_size(&stored.classes)?;
        }
        let mut decoration = None;
        if let Some(ground) = &subject.data.ground {
            let is_far =
                ground.far.as_ref().is_some_and(|far| far.share(None) >= NOTABLE_FAR_SHARE);
            if wanted.any() || is_far {
                decoration = Some(Decoration::of(subject, ground)?);
            }
        }
        let legend =
            subject.data.surface.as_ref().map(|surface| Legend::of_surface(subject, surface));
        let mut picture = None;
        if let Some((legend, decoration)) =
            legend.as_ref().zip(decoration.as_ref()).filter(|_| wanted.any())
        {
            let content = pictures::of_surface(subject, decoration, legend)?;
            picture = content.map(|content| Picture { drawn: content.draw(), content });
        }
        let mut floods = None;
        if let Some(decoration) = decoration.as_ref().filter(|_| wanted.picture || wanted.report) {
            let content = pictures::of_floods(subject, decoration)?;
            floods = content.map(|content| Picture { drawn: content.draw(), content });
        }
        Ok(Self { subject, wanted, legend, decoration, picture, floods })
    }

    /// The letters that the PNG and the PDF will show as empty boxes.
    pub fn missing_letters(&self) -> BTreeSet<char> {
        let picture = self.picture.as_ref().filter(|_| self.wanted.picture);
        picture.map(|picture| letters_without_font(picture.drawn.svg.as_str())).unwrap_or_default()
    }

    /// How many stations have no room for the label that was asked for.
    pub fn unlabelled_stations(&self) -> usize {
        self.picture.as_ref().map_or(0, |picture| picture.drawn.unlabelled)
    }

    /// The names in the style's table of overlays that are those of no overlay. An office's style may
    /// well name more overlays than one map has, so this is empty if each overlay has a style.
    pub fn idle_overlay_styles(&self) -> Vec<&'a str> {
        let files = self.subject.data.overlays.iter().map(|overlay| &overlay.file.name);
        let names = self.subject.style.details.overlays.keys().map(String::as_str);
        if files.clone().all(|file| names.clone().any(|name| names_overlay(name, file))) {
            return Vec::new();
        }
        names.filter(|name| files.clone().all(|file| !names_overlay(name, file))).collect()
    }

    /// The share of what it shows that is far from every station, and how far that is in km. None
    /// unless the share deserves a warning.
    pub fn far_share(&self) -> Option<(f64, f64)> {
        let far = self.subject.data.ground.as_ref()?.far.as_ref()?;
        let land = self.decoration.as_ref()?.land.as_ref().map(|land| &land.polygons);
        let share = far.share(land);
        (share.min(far.share(None)) >= NOTABLE_FAR_SHARE).then_some((share, far.km))
    }

    /// Writes the `layers`, the styles of all that the folder holds, and what is wanted. The report
    /// lists the `warnings`, and has the `methods`. Returns the files that were passed over, since the user has one of that name.
    pub fn draw(
        &self,
        layers: NewLayers,
        warnings: &[String],
        methods: &Methods,
        draft: &mut Draft,
    ) -> Result<Vec<&'static str>> {
        let picture = self.picture.as_ref();
        let rasters = &Rasters::of(draft);
        let mut rendered = Ok(Vec::new());
        let mut rendered_floods = Ok(Vec::new());
        let mut report_files = Ok(Vec::new());
        let mut passed_over = rayon::in_place_scope(|scope| {
            if let Some(picture) = picture.filter(|_| self.wanted.picture) {
                scope.spawn(|_| rendered = render(picture, MAP_FILES, self.subject));
            }
            if let Some(picture) = self.floods.as_ref().filter(|_| self.wanted.picture) {
                scope.spawn(|_| rendered_floods = render(picture, FLOOD_FILES, self.subject));
            }
            if let Some(map) = self.subject.map.filter(|_| self.wanted.report) {
                let decoration = self.decoration.as_ref();
                let report =
                    Report { subject: self.subject, map, decoration, warnings, methods, rasters };
                let report_files = &mut report_files;
                scope.spawn(move |_| *report_files = report.compose(picture, self.floods.as_ref()));
            }
            self.write_layers(layers, draft)
        })?;
        for (name, bytes) in rendered?.into_iter().chain(rendered_floods?) {
            // A layout exported from QGIS may well be called map.pdf.
            if name != PICTURE && draft.is_taken(name) {
                passed_over.push(name);
            } else {
                draft.write(name, bytes)?;
            }
        }
        for (name, text) in report_files? {
            draft.write(&name, text)?;
        }
        Ok(passed_over)
    }

    fn write_layers(&self, new: NewLayers, draft: &mut Draft) -> Result<Vec<&'static str>> {
        let for_project = self.decoration.as_ref().filter(|_| self.wanted.project);
        let layers = layers::write(self.subject, self.legend.as_ref(), for_project, new, draft)?;
        if let Some(legend) = &self.legend {
            exports::write(self.subject, legend, draft)?;
        }
        let Some(decoration) = for_project else { return Ok(Vec::new()) };
        project::write(self.subject, &decoration.backdrop, self.picture.as_ref(), layers, draft)
    }
}

fn render(
    picture: &Picture,
    names: [&'static str; 3],
    subject: Subject,
) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let svg = &picture.drawn.svg;
    let shapes = Shapes::of(svg)?;
    let places = subject.crs().map(|crs| georeference::of_page(&picture.drawn, crs)).transpose()?;
    let (png, pdf) = rayon::join(
        || shapes.to_png(subject.style.dpi),
        || shapes.to_pdf(&picture.content.title, &places.unwrap_or_default()),
    );
    Ok(names.into_iter().zip([png?, svg.as_str().into(), pdf]).collect())
}
