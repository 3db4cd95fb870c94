//! Bytes into text, however they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{CoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Origin;

/// Decodes a file block by block, into text with `\n` for every line end.
pub(crate) struct Decoder {
    /// Set where a mark, the user or the first accents have told the encoding.
    known: Option<encoding_rs::Decoder>,
    /// The start of a character that the next block ends.
    held: Vec<u8>,
    ended_in_return: bool,
    /// The name of the code page, if one had to be guessed.
    pub(crate) guessed: Option<&'static str>,
}

impl Decoder {
    /// `start` is the file's first bytes.
    pub(crate) fn new(start: &[u8], given: Option<&'static Encoding>) -> Self {
        let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
        let known = marked.or(given).or_else(|| bare_utf16(start)).map(Encoding::new_decoder);
        Self { known, held: Vec::new(), ended_in_return: false, guessed: None }
    }

    pub(crate) fn decode(&mut self, block: Vec<u8>, is_last: bool) -> String {
        let mut text = self.characters(block, is_last);
        if self.ended_in_return && text.starts_with('\n') {
            text.remove(0);
        }
        self.ended_in_return = text.ends_with('\r');
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        // DOS programs end a file with Ctrl-Z, and joined files carry further byte-order marks.
        if text.contains('\u{1a}') || !text.is_ascii() && text.contains('\u{feff}') {
            text = text.replace(['\u{1a}', '\u{feff}'], "");
        }
        text
    }

    fn characters(&mut self, mut block: Vec<u8>, is_last: bool) -> String {
        if let Some(decoder) = &mut self.known {
            let room = decoder.max_utf8_buffer_length(block.len()).unwrap_or_default();
            let mut text = String::with_capacity(room);
            let (result, ..) = decoder.decode_to_string(&block, &mut text, is_last);
            debug_assert_eq!(result, CoderResult::InputEmpty);
            return text;
        }
        block.splice(..0, std::mem::take(&mut self.held));
        if !is_last {
            let unended = block.iter().rev().take(4096).take_while(|byte| !byte.is_ascii()).count();
            self.held = block.split_off(block.len() - unended);
        }
        let mut bytes = match String::from_utf8(block) {
            Ok(text) => return text,
            Err(fault) => fault.into_bytes(),
        };
        if is_mostly_utf8(&bytes) {
            self.guessed = Some("UTF-8 with stray windows-1252");
            return with_strays_mended(&bytes);
        }
        let encoding = code_page(&bytes);
        self.guessed = Some(encoding.name());
        self.known = Some(encoding.new_decoder_without_bom_handling());
        bytes.append(&mut self.held);
        self.characters(bytes, is_last)
    }
}

/// Whether so much of a file's start is control characters that it is no text.
pub(crate) fn is_binary(text: &str) -> bool {
    let controls = text.bytes().take(4096).filter(|&byte| byte < 9).count();
    controls * 20 > text.len().min(4096)
}

/// In UTF-16 without a mark, every other byte of a table is zero.
fn bare_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(200);
    let mostly = |zero: usize| {
        pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 10
            > pairs().count() * 8
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(zero, encoding)| mostly(zero).then_some(encoding))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sound = 0;
    let mut stray = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
    }
    sound > stray
}

fn with_strays_mended(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    // With only a unit's ², ³ or ° to go by, the detector takes them for Polish or Czech letters.
    let mut high = bytes.iter().filter(|byte| !byte.is_ascii());
    if high.all(|byte| [0xB0, 0xB2, 0xB3].contains(byte)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(2000)
    {
        detector.feed(line, false);
    }
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Each line with its place in the file.
pub(crate) fn numbered_lines<'a>(
    name: &str,
    text: &'a str,
) -> impl Iterator<Item = (Origin, &'a str)> {
    let source: std::sync::Arc<String> = format!("{name}, line").into();
    text.lines()
        .zip(1..)
        .map(move |(line, number)| (Origin { source: source.clone(), number }, line))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_does_not_depend_on_where_the_blocks_end() {
        let text = "id,name\r\na,Río Añil\r\nb,河川\rc,d\n";
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16] {
            for cut in 1..bytes.len() {
                let mut decoder = Decoder::new(bytes, None);
                let first = decoder.decode(bytes[..cut].to_vec(), false);
                let second = decoder.decode(bytes[cut..].to_vec(), true);
                assert_eq!(first + &second, "id,name\na,Río Añil\nb,河川\nc,d\n", "{cut}");
            }
        }
    }
}
