//! A picture as a page of PDF. It knows only what this crate draws: plain fills and strokes, and
//! rectangular clips. Text becomes outlines.

use std::collections::BTreeSet;
use std::io::Write;

use flate2::write::ZlibEncoder;
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, TextStr};
use resvg::tiny_skia::{self, PathSegment};
use resvg::usvg::{FillRule, Group, Node, Opacity, Paint, PaintOrder, Path};

use crate::Shapes;
use crate::map::UNITS_PER_INCH;

const POINTS_PER_UNIT: f32 = 72.0 / UNITS_PER_INCH as f32;

impl Shapes {
    /// One page of the picture's size.
    pub fn to_pdf(&self, title: &str) -> Vec<u8> {
        let size = self.0.size();
        let [width, height] = [size.width(), size.height()].map(|side| side * POINTS_PER_UNIT);
        let mut painter = Painter { content: Content::new(), opacities: BTreeSet::new() };
        painter.content.transform([POINTS_PER_UNIT, 0.0, 0.0, -POINTS_PER_UNIT, 0.0, height]);
        painter.content.set_line_join(LineJoinStyle::RoundJoin);
        painter.group(self.0.root());
        let mut packer = ZlibEncoder::new(Vec::new(), flate2::Compression::new(2));
        // Writing to memory cannot fail.
        let _ = packer.write_all(&painter.content.finish());
        let packed = packer.finish().unwrap_or_default();

        let [catalog, pages, page, contents, info] = [1, 2, 3, 4, 5].map(Ref::new);
        let mut pdf = Pdf::new();
        pdf.catalog(catalog).pages(pages);
        pdf.document_info(info).title(TextStr(title));
        pdf.pages(pages).kids([page]).count(1);
        pdf.stream(contents, &packed).filter(Filter::FlateDecode);
        let state_of = |alpha: u8| Ref::new(6 + i32::from(alpha));
        for &alpha in &painter.opacities {
            let share = f32::from(alpha) / 255.0;
            pdf.ext_graphics(state_of(alpha)).stroking_alpha(share).non_stroking_alpha(share);
        }
        {
            let mut page = pdf.page(page);
            page.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(contents);
            let mut resources = page.resources();
            let mut states = resources.ext_g_states();
            for &alpha in &painter.opacities {
                states.pair(Name(format!("a{alpha}").as_bytes()), state_of(alpha));
            }
        }
        pdf.finish()
    }
}

struct Painter {
    content: Content,
    opacities: BTreeSet<u8>,
}

fn rgb(paint: &Paint) -> [f32; 3] {
    match paint {
        Paint::Color(colour) => {
            [colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0)
        }
        _ => [0.0; 3],
    }
}

impl Painter {
    fn group(&mut self, group: &Group) {
        let to = group.transform();
        self.content.save_state().transform([to.sx, to.ky, to.kx, to.sy, to.tx, to.ty]);
        if let Some(area) = group.clip_path().and_then(|clip| clip.root().bounding_box()) {
            self.content
                .rect(area.x(), area.y(), area.width(), area.height())
                .clip_nonzero()
                .end_path();
        }
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner),
                Node::Text(text) => self.group(text.flattened()),
                Node::Path(path) if path.paint_order() == PaintOrder::StrokeAndFill => {
                    self.stroke(path);
                    self.fill(path);
                }
                Node::Path(path) => {
                    self.fill(path);
                    self.stroke(path);
                }
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn set_opacity(&mut self, opacity: Opacity) {
        self.opacities.insert(opacity.to_u8());
        self.content.set_parameters(Name(format!("a{}", opacity.to_u8()).as_bytes()));
    }

    fn fill(&mut self, path: &Path) {
        let Some(fill) = path.fill() else { return };
        let [red, green, blue] = rgb(fill.paint());
        self.set_opacity(fill.opacity());
        self.content.set_fill_rgb(red, green, blue);
        self.outline(path.data());
        match fill.rule() {
            FillRule::NonZero => self.content.fill_nonzero(),
            FillRule::EvenOdd => self.content.fill_even_odd(),
        };
    }

    fn stroke(&mut self, path: &Path) {
        let Some(stroke) = path.stroke() else { return };
        let [red, green, blue] = rgb(stroke.paint());
        self.set_opacity(stroke.opacity());
        self.content.set_stroke_rgb(red, green, blue).set_line_width(stroke.width().get());
        self.content.set_dash_pattern(stroke.dasharray().unwrap_or_default().iter().copied(), 0.0);
        self.outline(path.data());
        self.content.stroke();
    }

    fn outline(&mut self, path: &tiny_skia::Path) {
        let short = |length: f32| (length * 100.0).round() / 100.0;
        let mut last = tiny_skia::Point::zero();
        for segment in path.segments() {
            let [a, b, end] = match segment {
                PathSegment::MoveTo(to) => {
                    self.content.move_to(short(to.x), short(to.y));
                    last = to;
                    continue;
                }
                PathSegment::LineTo(to) => {
                    self.content.line_to(short(to.x), short(to.y));
                    last = to;
                    continue;
                }
                PathSegment::Close => {
                    self.content.close_path();
                    continue;
                }
                PathSegment::CubicTo(a, b, end) => [a, b, end],
                // PDF has only cubics, whose handles lie two thirds of the way to a parabola's.
                PathSegment::QuadTo(handle, end) => {
                    let towards = |from: tiny_skia::Point| {
                        tiny_skia::Point::from_xy(
                            (from.x + 2.0 * handle.x) / 3.0,
                            (from.y + 2.0 * handle.y) / 3.0,
                        )
                    };
                    [towards(last), towards(end), end]
                }
            };
            self.content.cubic_to(
                short(a.x),
                short(a.y),
                short(b.x),
                short(b.y),
                short(end.x),
                short(end.y),
            );
            last = end;
        }
    }
}
