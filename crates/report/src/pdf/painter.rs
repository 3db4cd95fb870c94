//! A picture's shapes as the content of a page. It knows only what this crate draws: plain fills and
//! strokes, text, and rectangular clips.

use std::collections::BTreeSet;

use pdf_writer::{Content, Name, Str, TextStr};
use resvg::tiny_skia::{self, PathSegment};
use resvg::usvg::{Fill, FillRule, Group, Node, Opacity, Paint, PaintOrder, Path, Text};

use super::subsets::Subsets;

pub(super) struct Painter<'a> {
    pub(super) content: Content,
    /// Those that the content names.
    pub(super) opacities: BTreeSet<u8>,
    fonts: &'a Subsets,
}

fn rgb(paint: &Paint) -> [f32; 3] {
    match paint {
        Paint::Color(colour) => {
            [colour.red, colour.green, colour.blue].map(|part| f32::from(part) / 255.0)
        }
        _ => [0.0; 3],
    }
}

impl<'a> Painter<'a> {
    pub(super) fn new(fonts: &'a Subsets) -> Self {
        Self { content: Content::new(), opacities: BTreeSet::new(), fonts }
    }

    pub(super) fn group(&mut self, group: &Group) {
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
                Node::Text(text) => self.text(text),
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

    /// Text in a font that cannot be embedded is drawn as outlines.
    fn text(&mut self, text: &Text) {
        let mut glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
        if !glyphs.all(|glyph| self.fonts.find(glyph).is_some()) {
            return self.group(text.flattened());
        }
        // A halo is drawn as outlines too, so that a search finds each word once.
        for node in text.flattened().children() {
            if let Node::Path(path) = node {
                self.stroke(path);
            }
        }
        // Devanagari's glyphs are neither one to a letter, nor in the letters' order.
        let whole: String = text.chunks().iter().map(|chunk| chunk.text()).collect();
        let is_spelt_out = whole.chars().any(|letter| ('\u{0590}'..'\u{1e00}').contains(&letter));
        if is_spelt_out {
            let mut marked = self.content.begin_marked_content_with_properties(Name(b"Span"));
            marked.properties().actual_text(TextStr(&whole));
        }
        for span in text.layouted() {
            let Some(fill) = &span.fill else { continue };
            self.set_fill(fill);
            self.content.begin_text();
            let mut present = String::new();
            for glyph in &span.positioned_glyphs {
                let Some((font, number, units)) = self.fonts.find(glyph) else { continue };
                let size = glyph.font_size();
                if font != present {
                    self.content.set_font(Name(font.as_bytes()), size);
                    present = font;
                }
                let to = glyph.outline_transform().pre_scale(units / size, units / size);
                self.content.set_text_matrix([to.sx, to.ky, to.kx, to.sy, to.tx, to.ty]);
                self.content.show(Str(&number.to_be_bytes()));
            }
            self.content.end_text();
        }
        if is_spelt_out {
            self.content.end_marked_content();
        }
    }

    fn set_fill(&mut self, fill: &Fill) {
        let [red, green, blue] = rgb(fill.paint());
        self.set_opacity(fill.opacity());
        self.content.set_fill_rgb(red, green, blue);
    }

    fn set_opacity(&mut self, opacity: Opacity) {
        self.opacities.insert(opacity.to_u8());
        self.content.set_parameters(Name(format!("a{}", opacity.to_u8()).as_bytes()));
    }

    fn fill(&mut self, path: &Path) {
        let Some(fill) = path.fill() else { return };
        self.set_fill(fill);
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
