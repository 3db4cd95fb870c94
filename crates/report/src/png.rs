//! SVG into PNG.

use resvg::{tiny_skia, usvg};

use crate::Svg;

/// Pixels to a unit of the SVG: about 200 dots to the inch on a page.
const SCALE: f32 = 2.0;

/// A picture could not be rendered.
#[derive(Debug, thiserror::Error)]
#[error("the picture cannot be drawn: {0}")]
pub struct RenderError(String);

/// Renders with a font of its own, so that every machine gives the same image.
pub fn render_png(svg: &Svg) -> Result<Vec<u8>, RenderError> {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
    let tree = usvg::Tree::from_str(svg.as_str(), &usvg::Options::default(), &resolvers)
        .map_err(|error| RenderError(error.to_string()))?;
    let [width, height] =
        [tree.size().width(), tree.size().height()].map(|side| (side * SCALE) as u32);
    let mut pixels = tiny_skia::Pixmap::new(width, height)
        .ok_or_else(|| RenderError("it has no size".into()))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(SCALE, SCALE), &mut pixels.as_mut());
    pixels.encode_png().map_err(|error| RenderError(error.to_string()))
}
