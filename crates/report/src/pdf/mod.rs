//! A picture as a page of PDF, with text that can be searched and maps that a GIS can place.

mod georeference;
mod painter;
mod subsets;

use std::io::Write;

use flate2::write::ZlibEncoder;
pub use georeference::Georeference;
use painter::Painter;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, TextStr};
use subsets::Subsets;

use crate::Shapes;
use crate::map::UNITS_PER_INCH;

const POINTS_PER_UNIT: f32 = 72.0 / UNITS_PER_INCH as f32;

impl Shapes {
    /// One page of the picture's size, with each of its `maps` in its place on Earth.
    pub fn to_pdf(&self, title: &str, maps: &[Georeference]) -> Vec<u8> {
        let size = self.0.size();
        let [width, height] = [size.width(), size.height()].map(|side| side * POINTS_PER_UNIT);
        let fonts = Subsets::of(&self.0);
        let mut painter = Painter::new(&fonts);
        painter.content.transform([POINTS_PER_UNIT, 0.0, 0.0, -POINTS_PER_UNIT, 0.0, height]);
        painter.content.set_line_join(LineJoinStyle::RoundJoin);
        painter.group(self.0.root());

        let mut next = Ref::new(1);
        let [catalog, pages, page_id, contents, info] = std::array::from_fn(|_| next.bump());
        let mut pdf = Pdf::new();
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page_id]).count(1);
        let states: Vec<(u8, Ref)> =
            painter.opacities.iter().map(|&alpha| (alpha, next.bump())).collect();
        let font_ids: Vec<(String, Ref)> = fonts.names().map(|name| (name, next.bump())).collect();
        {
            let mut page = pdf.page(page_id);
            page.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(contents);
            georeference::add_viewports(&mut page, maps, (width, height));
            let mut resources = page.resources();
            resources.fonts().pairs(font_ids.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
            let mut named = resources.ext_g_states();
            for &(alpha, id) in &states {
                named.pair(Name(format!("a{alpha}").as_bytes()), id);
            }
        }
        for (alpha, id) in states {
            let share = f32::from(alpha) / 255.0;
            pdf.ext_graphics(id).stroking_alpha(share).non_stroking_alpha(share);
        }
        pdf.document_info(info).title(TextStr(title));
        pdf.stream(contents, &deflated(&painter.content.finish())).filter(Filter::FlateDecode);
        fonts.write(&mut pdf, font_ids.iter().map(|(_, id)| *id), &mut next);
        let mut file = pdf.finish();
        georeference::fill_in_corners(&mut file, maps);
        file
    }
}

pub(crate) fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::new(2));
    // Writing to memory cannot fail.
    let _ = packer.write_all(bytes);
    packer.finish().unwrap_or_default()
}
