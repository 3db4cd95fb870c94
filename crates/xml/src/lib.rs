//! A tree of XML elements, for SVG and the QGIS files. All values and text are escaped when it is written.
//!
//! This crate is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

use std::fmt::Display;

use quick_xml::Writer;
use quick_xml::events::{BytesStart, BytesText, Event};

/// An element with its attributes, and either text or children.
#[derive(Debug, Clone)]
pub struct Element {
    name: &'static str,
    attributes: Vec<(&'static str, String)>,
    text: String,
    children: Vec<Element>,
    is_inline: bool,
}

impl Element {
    /// An empty element.
    pub fn new(name: &'static str) -> Self {
        Self {
            name,
            attributes: Vec::new(),
            text: String::new(),
            children: Vec::new(),
            is_inline: false,
        }
    }

    /// Adds an attribute.
    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl Display) -> Self {
        self.attributes.push((name, printable(value)));
        self
    }

    /// Adds several attributes.
    #[must_use]
    pub fn with_all(mut self, attributes: &[(&'static str, &str)]) -> Self {
        for (name, value) in attributes {
            self = self.with(name, value);
        }
        self
    }

    /// Sets the text inside it.
    #[must_use]
    pub fn text(mut self, text: impl Display) -> Self {
        self.text = printable(text);
        self
    }

    /// Adds an element inside it.
    #[must_use]
    pub fn child(self, child: Self) -> Self {
        self.children([child])
    }

    /// Adds elements inside it.
    #[must_use]
    pub fn children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Keeps its children on its own line, where a line break would count as a space.
    #[must_use]
    pub fn inline(self) -> Self {
        Self { is_inline: true, ..self }
    }

    /// The markup, an element to a line.
    pub fn to_xml(&self) -> String {
        let mut writer = Writer::new_with_indent(Vec::new(), b' ', 0);
        self.write(&mut writer).expect("writing to memory cannot fail");
        String::from_utf8_lossy(writer.get_ref()).into_owned() + "\n"
    }

    fn write(&self, writer: &mut Writer<Vec<u8>>) -> std::io::Result<()> {
        let attributes = self.attributes.iter().map(|(name, value)| (*name, value.as_str()));
        let start = BytesStart::new(self.name).with_attributes(attributes);
        if self.text.is_empty() && self.children.is_empty() {
            return writer.write_event(Event::Empty(start));
        }
        writer.write_event(Event::Start(start.borrow()))?;
        // The writer breaks no line after a text, even an empty one.
        if !self.text.is_empty() || self.is_inline {
            writer.write_event(Event::Text(BytesText::new(&self.text)))?;
        }
        for child in &self.children {
            child.write(writer)?;
            if self.is_inline {
                writer.write_event(Event::Text(BytesText::new("")))?;
            }
        }
        writer.write_event(Event::End(start.to_end()))
    }
}

/// XML cannot hold most control characters at all, not even escaped.
fn printable(value: impl Display) -> String {
    value.to_string().replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ")
}

#[cfg(test)]
mod tests {
    use super::Element;

    #[test]
    fn another_parser_reads_the_text_back() {
        let text = "</a> & \"b\" 'c' ]]> Río";
        let xml = Element::new("a").with("b", text).text(format!("{text}\0")).to_xml();
        let document = roxmltree::Document::parse(&xml).unwrap();
        assert_eq!(document.root_element().attribute("b"), Some(text));
        assert_eq!(document.root_element().text(), Some(format!("{text} ").as_str()));
    }
}
