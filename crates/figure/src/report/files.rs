//! The report's figures, as files of their own.

use skewmap_report::{Block, MapPicture, Svg};

/// Names and contents.
#[derive(Default)]
pub(super) struct Files(pub(super) Vec<(String, String)>);

impl Files {
    pub(super) fn figure(&mut self, name: &str, svg: Svg, caption: &str) -> (Svg, String) {
        self.0.push((format!("figures/{name}.svg"), svg.as_str().to_owned()));
        (svg, caption.to_owned())
    }

    pub(super) fn map(&mut self, name: &str, map: &MapPicture, caption: &str) -> Block {
        let (svg, caption) = self.figure(name, map.draw().svg, caption);
        Block::Map(svg, caption)
    }
}
