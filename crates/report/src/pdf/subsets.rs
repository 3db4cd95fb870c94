//! The fonts of a page, cut down to the glyphs that it shows.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str};
use resvg::usvg::layout::PositionedGlyph;
use resvg::usvg::{FontData, FontKey, Group, Node, Tree};
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::Metrics;
use skrifa::string::StringId;
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use subsetter::GlyphRemapper;

use super::deflated;

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// Those that can be embedded.
pub(super) struct Subsets(BTreeMap<FontKey, Subset>);

struct Subset {
    name: String,
    file: Vec<u8>,
    is_truetype: bool,
    /// In PDF's thousandths of the size, as the widths are.
    metrics: Metrics,
    widths: Vec<f32>,
    /// From the font's own numbers of glyphs to the subset's.
    numbers: GlyphRemapper,
    /// What each glyph of the font stands for.
    texts: BTreeMap<u16, String>,
}

fn collect(group: &Group, used: &mut BTreeMap<FontKey, BTreeMap<u16, String>>) {
    for node in group.children() {
        match node {
            Node::Group(inner) => collect(inner, used),
            Node::Text(text) => {
                for glyph in text.layouted().iter().flat_map(|span| &span.positioned_glyphs) {
                    let texts = used.entry(glyph.font).or_default();
                    texts.entry(glyph.id.0 as u16).or_insert_with(|| glyph.text.clone());
                }
            }
            Node::Path(_) | Node::Image(_) => {}
        }
    }
}

fn resource_name(key: FontKey) -> String {
    format!("f{}", key.0)
}

impl Subsets {
    pub(super) fn of(tree: &Tree) -> Self {
        let mut used = BTreeMap::new();
        collect(tree.root(), &mut used);
        let mut subsets = BTreeMap::new();
        for (key, texts) in used {
            subsets.extend(tree.font(key).and_then(|font| Some((key, Subset::new(font, texts)?))));
        }
        Self(subsets)
    }

    /// What a page's resources call them.
    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        self.0.keys().copied().map(resource_name)
    }

    /// The name of a glyph's font, the glyph's number there, and the font's units to its size.
    pub(super) fn find(&self, glyph: &PositionedGlyph) -> Option<(String, u16, f32)> {
        let subset = self.0.get(&glyph.font)?;
        let number = subset.numbers.get(glyph.id.0 as u16)?;
        Some((resource_name(glyph.font), number, subset.metrics.units_per_em.into()))
    }

    /// `ids` are in the order of the [`names`](Self::names).
    pub(super) fn write(&self, pdf: &mut Pdf, ids: impl Iterator<Item = Ref>, next: &mut Ref) {
        for (subset, id) in self.0.values().zip(ids) {
            subset.write(pdf, id, next);
        }
    }
}

impl Subset {
    /// None for a font of coloured pictures, or of a kind that cannot be cut down.
    fn new(data: &FontData, texts: BTreeMap<u16, String>) -> Option<Self> {
        let font = FontRef::from_index(data.as_bytes(), data.index).ok()?;
        let has = |table| font.table_data(Tag::new(table)).is_some();
        if has(b"COLR") || has(b"sbix") || has(b"fvar") {
            return None;
        }
        let numbers = GlyphRemapper::new_from_glyphs(&Vec::from_iter(texts.keys().copied()));
        let size = Size::new(1000.0);
        let glyphs = font.glyph_metrics(size, LocationRef::default());
        let width = |glyph: u16| glyphs.advance_width(GlyphId::from(glyph)).unwrap_or(0.0);
        let own_name = font.localized_strings(StringId::POSTSCRIPT_NAME).english_or_first()?;
        Some(Self {
            // Six capitals and a plus sign mark a subset.
            name: format!("SKEWMP+{own_name}"),
            file: subsetter::subset(data.as_bytes(), data.index, &numbers).ok()?,
            is_truetype: has(b"glyf"),
            metrics: font.metrics(size, LocationRef::default()),
            widths: numbers.remapped_gids().map(width).collect(),
            numbers,
            texts,
        })
    }

    fn write(&self, pdf: &mut Pdf, id: Ref, next: &mut Ref) {
        let [glyphs, descriptor, file, to_unicode] = std::array::from_fn(|_| next.bump());
        let name = Name(self.name.as_bytes());
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(to_unicode);
        {
            let mut font = pdf.cid_font(glyphs);
            font.subtype(if self.is_truetype { CidFontType::Type2 } else { CidFontType::Type0 });
            font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
            if self.is_truetype {
                font.cid_to_gid_map_predefined(Name(b"Identity"));
            }
            font.widths().consecutive(0, self.widths.iter().copied());
        }
        self.write_descriptor(pdf, descriptor, file);

        let mut meanings = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&glyph, text) in self.texts.iter().filter(|(_, text)| !text.is_empty()) {
            meanings.pair_with_multiple(self.numbers.get(glyph).unwrap_or(0), text.chars());
        }
        pdf.stream(to_unicode, &deflated(&meanings.finish())).filter(Filter::FlateDecode);
    }

    fn write_descriptor(&self, pdf: &mut Pdf, id: Ref, file: Ref) {
        let Metrics { ascent, descent, italic_angle, cap_height, bounds, .. } = self.metrics;
        let bounds = bounds.unwrap_or_default();
        pdf.font_descriptor(id)
            .name(Name(self.name.as_bytes()))
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max))
            .italic_angle(italic_angle)
            .ascent(ascent)
            .descent(descent)
            .cap_height(cap_height.unwrap_or(ascent))
            .stem_v(80.0)
            .pair(Name(if self.is_truetype { b"FontFile2" } else { b"FontFile3" }), file);
        let packed = deflated(&self.file);
        let mut stream = pdf.stream(file, &packed);
        stream.filter(Filter::FlateDecode);
        if !self.is_truetype {
            stream.pair(Name(b"Subtype"), Name(b"OpenType"));
        }
    }
}
