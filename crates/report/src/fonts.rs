//! The fonts of pictures: DejaVu Sans, which is built in, and the system's for the letters that it lacks.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{Database, FaceInfo, Source, Style};
use resvg::usvg::{
    Font, FontData, FontKey, FontResolver, FontdbResolver, Options, Resolvers, Tree,
};
use skewmap_xml::Element;
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// The usual faces of Windows, macOS and Linux, before whatever else has a letter.
const PREFERRED: [&str; 6] =
    ["Microsoft YaHei", "Nirmala UI", "Malgun Gothic", "PingFang", "Noto Sans CJK SC", "Noto Sans"];

static OWN: LazyLock<FontRef> =
    LazyLock::new(|| FontRef::new(dejavu::sans::regular()).expect("the built-in font is sound"));

/// Reading the system's fonts takes a while, and few pictures need them.
static ALL: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = built_in();
    fonts.load_system_fonts();
    Arc::new(fonts)
});

fn built_in() -> Database {
    let mut fonts = Database::new();
    for face in [dejavu::sans::regular(), dejavu::sans::oblique()] {
        fonts.load_font_source(Source::Binary(Arc::new(face)));
    }
    fonts
}

/// In units of the font's size; None if it lacks the letter.
fn advance_in(font: &FontRef, letter: char) -> Option<f64> {
    let glyph = font.charmap().map(letter)?;
    font.glyph_metrics(Size::new(1.0), LocationRef::default()).advance_width(glyph).map(f64::from)
}

fn is_built_in(letter: char) -> bool {
    letter.is_ascii() || letter.is_control() || OWN.charmap().map(letter).is_some()
}

/// The family of the system's that sets a letter, and the letter's width there.
fn fallback(letter: char) -> Option<(&'static str, f64)> {
    type Found = BTreeMap<char, Option<(&'static str, f64)>>;
    static FOUND: Mutex<Found> = Mutex::new(BTreeMap::new());
    static FACES: LazyLock<Vec<(&'static str, &'static FaceInfo)>> = LazyLock::new(|| {
        let mut faces = Vec::new();
        for face in ALL.faces().filter(|face| face.style == Style::Normal) {
            faces.extend(face.families.first().map(|(family, _)| (family.as_str(), face)));
        }
        faces
            .retain(|(family, _)| !family.contains(['\'', '\\']) && !family.contains("LastResort"));
        faces.sort_by_key(|&(family, face)| {
            let rank = PREFERRED.iter().position(|start| family.starts_with(start));
            (rank.unwrap_or(PREFERRED.len()), face.weight.0.abs_diff(400), family)
        });
        faces
    });
    let search = || {
        FACES.iter().find_map(|&(family, face)| {
            let width =
                |data: &[u8], index| advance_in(&FontRef::from_index(data, index).ok()?, letter);
            Some((family, ALL.with_face_data(face.id, width)??))
        })
    };
    *FOUND.lock().unwrap_or_else(PoisonError::into_inner).entry(letter).or_insert_with(search)
}

/// How wide a letter is, in units of its size.
pub(crate) fn advance(letter: char) -> f64 {
    static ASCII: LazyLock<Vec<f64>> = LazyLock::new(|| {
        (0..128).map(|code| advance_in(&OWN, char::from(code).max(' ')).unwrap_or(0.6)).collect()
    });
    if let Some(&width) = ASCII.get(letter as usize) {
        return width;
    }
    advance_in(&OWN, letter).or_else(|| Some(fallback(letter)?.1)).unwrap_or(0.6)
}

/// A stretch of text in one font.
pub(crate) struct Run {
    /// None for the built-in one.
    pub(crate) family: Option<&'static str>,
    text: String,
}

pub(crate) fn runs(text: &str) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for letter in text.chars() {
        let family = if is_built_in(letter) { None } else { fallback(letter).map(|found| found.0) };
        let is_joiner = matches!(letter, '\u{200c}' | '\u{200d}');
        match runs.last_mut() {
            Some(run) if run.family == family || is_joiner => run.text.push(letter),
            _ => runs.push(Run { family, text: letter.into() }),
        }
    }
    runs
}

impl Run {
    pub(crate) fn span(&self) -> Element {
        let span = Element::new("tspan").text(&self.text);
        match self.family {
            Some(family) => span.with("font-family", format!("'{family}', sans-serif")),
            None => span,
        }
    }

    /// In units of its size. Letters may merge, so those of a system's font are set in order to be measured.
    pub(crate) fn width(&self) -> f64 {
        let set = || {
            let text = Element::new("text").with("font-size", 100).inline().child(self.span());
            let svg = Element::new("svg")
                .with("xmlns", "http://www.w3.org/2000/svg")
                .child(text)
                .to_xml();
            let resolvers =
                Resolvers { font: &Resolver::for_text(&self.text), ..Resolvers::default() };
            let tree = Tree::from_str(&svg, &Options::default(), &resolvers).ok()?;
            Some(f64::from(tree.root().bounding_box()?.width()) / 100.0)
        };
        self.family.and_then(|_| set()).unwrap_or_else(|| self.text.chars().map(advance).sum())
    }
}

/// Those of a text that no font of this computer has.
pub fn letters_without_font(text: &str) -> BTreeSet<char> {
    text.chars().filter(|&letter| !is_built_in(letter) && fallback(letter).is_none()).collect()
}

/// Gives each stretch of text the font that it names, and no other.
pub(crate) struct Resolver(FontdbResolver);

impl Resolver {
    pub(crate) fn for_text(text: &str) -> Self {
        if text.chars().all(is_built_in) {
            Self(FontdbResolver::new(built_in))
        } else {
            Self(FontdbResolver::new(|| ALL.clone()))
        }
    }
}

impl FontResolver for Resolver {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        self.0.select_font(font)
    }

    fn select_fallback(&self, _: char, _: &Font, _: &[FontKey]) -> Option<FontKey> {
        None
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.0.load(key)
    }
}
