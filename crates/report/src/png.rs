//! SVG into PNG.

use resvg::{tiny_skia, usvg};

use crate::map::UNITS_PER_INCH;
use crate::{Svg, fonts};

/// A little more than A4 has at 1200 dots to the inch.
const MOST_PIXELS: u64 = 150_000_000;

/// A picture could not be rendered.
#[derive(Debug, thiserror::Error)]
#[error("the picture cannot be drawn: {0}")]
pub struct RenderError(String);

fn failure(cause: impl ToString) -> RenderError {
    RenderError(cause.to_string())
}

/// A picture as plain shapes. Its text is set in a font of its own wherever that has the letters, so that
/// every machine gives the same image.
pub struct Shapes(pub(crate) usvg::Tree);

impl Shapes {
    /// Sets the text.
    pub fn of(svg: &Svg) -> Result<Self, RenderError> {
        let font = fonts::Resolver::for_text(svg.as_str());
        let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
        let tree = usvg::Tree::from_str(svg.as_str(), &usvg::Options::default(), &resolvers);
        tree.map(Self).map_err(failure)
    }

    /// The file records its resolution, and so its size on paper.
    pub fn to_png(&self, dots_per_inch: u32) -> Result<Vec<u8>, RenderError> {
        let (size, scale) = (self.0.size(), dots_per_inch as f32 / UNITS_PER_INCH as f32);
        let [width, height] =
            [size.width(), size.height()].map(|side| (side * scale).round() as u32);
        if u64::from(width) * u64::from(height) > MOST_PIXELS {
            return Err(failure(format!(
                "it would have {width} by {height} pixels; give a lower --dpi, or a smaller --page"
            )));
        }
        let mut pixels =
            tiny_skia::Pixmap::new(width, height).ok_or_else(|| failure("it has no size"))?;
        resvg::render(
            &self.0,
            tiny_skia::Transform::from_scale(scale, scale),
            &mut pixels.as_mut(),
        );
        let mut opaque = Vec::with_capacity(pixels.data().len());
        for pixel in pixels.data().chunks_exact(4) {
            opaque.extend_from_slice(&pixel[..3]);
        }

        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        let per_metre = (f64::from(dots_per_inch) / 0.0254).round() as u32;
        let dimensions =
            png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter };
        encoder.set_pixel_dims(Some(dimensions));
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(png::Filter::Up);
        let mut writer = encoder.write_header().map_err(failure)?;
        writer.write_image_data(&opaque).and_then(|()| writer.finish()).map_err(failure)?;
        Ok(file)
    }
}
