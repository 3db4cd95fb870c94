//! The order in which a figure's files are made.

use skewmap_folder::Draft;
use skewmap_report::{MapPicture, Shapes};

use crate::decoration::Decoration;
use crate::error::Result;
use crate::layers::{self, NewLayers};
use crate::legend::Legend;
use crate::report::Report;
use crate::{Subject, Wanted, pictures, project};

/// The first of the picture's files.
pub const PICTURE: &str = "map.png";

/// A smaller share of the map that is far from stations is only faded.
const NOTABLE_FAR_SHARE: f64 = 0.05;

/// A map with its colours and its backdrop, ready to be drawn.
pub struct Figure<'a> {
    subject: Subject<'a>,
    wanted: Wanted,
    /// None without a surface.
    legend: Option<Legend>,
    /// None without places, or if nothing needs it.
    decoration: Option<Decoration>,
}

impl<'a> Figure<'a> {
    /// Does all that the forms share.
    pub fn new(subject: Subject<'a>, wanted: Wanted) -> Result<Self> {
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
        Ok(Self { subject, wanted, legend, decoration })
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
    /// lists the `warnings`. Returns the files that were passed over, since the user has one of that name.
    pub fn draw(
        &self,
        layers: NewLayers,
        warnings: &[String],
        draft: &mut Draft,
    ) -> Result<Vec<&'static str>> {
        // The picture's cells are coarse, and would be traced in vain.
        if let Some((cut, stored)) = layers.surface.as_ref().zip(self.subject.data.surface.as_ref())
            && (layers.lines || layers.bands)
        {
            cut.check_size(&stored.classes)?;
        }
        let picture = self.picture()?;
        let mut rendered = Ok(Vec::new());
        let mut report_files = Ok(Vec::new());
        let mut passed_over = rayon::in_place_scope(|scope| {
            if let Some(picture) = picture.as_ref().filter(|_| self.wanted.picture) {
                scope.spawn(|_| rendered = render(picture, self.subject.style.dpi));
            }
            if let Some(map) = self.subject.map.filter(|_| self.wanted.report) {
                let decoration = self.decoration.as_ref();
                let report = Report { subject: self.subject, map, decoration, warnings };
                let picture = picture.clone();
                let report_files = &mut report_files;
                scope.spawn(move |_| *report_files = report.compose(picture));
            }
            self.write_layers(layers, draft)
        })?;
        for (name, bytes) in rendered? {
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

    fn picture(&self) -> Result<Option<MapPicture>> {
        let (Some(legend), Some(decoration)) = (&self.legend, &self.decoration) else {
            return Ok(None);
        };
        if !self.wanted.picture && !self.wanted.report {
            return Ok(None);
        }
        pictures::of_surface(self.subject, decoration, legend)
    }

    fn write_layers(&self, new: NewLayers, draft: &mut Draft) -> Result<Vec<&'static str>> {
        let for_project = self.decoration.as_ref().filter(|_| self.wanted.project);
        let layers = layers::write(self.subject, self.legend.as_ref(), for_project, new, draft)?;
        let Some(decoration) = for_project else { return Ok(Vec::new()) };
        project::write(self.subject, &decoration.backdrop, layers, draft)
    }
}

fn render(picture: &MapPicture, dpi: u32) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let svg = picture.to_svg();
    let shapes = Shapes::of(&svg)?;
    let (png, pdf) = rayon::join(|| shapes.to_png(dpi), || shapes.to_pdf(&picture.title));
    Ok(vec![(PICTURE, png?), ("map.svg", svg.as_str().into()), ("map.pdf", pdf)])
}
