//! Bytes into text, however they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Origin;

/// Text with `\n` for every line end, and the name of the code page if one had to be guessed.
/// None for binary data.
pub(crate) fn decode(
    bytes: &[u8],
    given: Option<&'static Encoding>,
) -> Option<(String, Option<&'static str>)> {
    let marked = Encoding::for_bom(bytes)
        .map(|(encoding, _)| encoding)
        .or(given)
        .or_else(|| bare_utf16(bytes));
    let (text, guessed) = match (marked, std::str::from_utf8(bytes)) {
        (Some(encoding), _) => (encoding.decode(bytes).0, None),
        (None, Ok(text)) => (text.into(), None),
        (None, Err(_)) => {
            let (text, name) = guess(bytes);
            (text.into(), Some(name))
        }
    };
    let controls = text.bytes().take(4096).filter(|&byte| byte < 9).count();
    if controls * 20 > text.len().min(4096) {
        return None;
    }
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    // DOS programs end a file with Ctrl-Z, and joined files carry further byte-order marks.
    Some((
        if text.contains('\u{1a}') || text.contains('\u{feff}') {
            text.replace(['\u{1a}', '\u{feff}'], "")
        } else {
            text
        },
        guessed,
    ))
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

fn guess(bytes: &[u8]) -> (String, &'static str) {
    let (sound, stray) = bytes.utf8_chunks().fold((0, 0), |(sound, stray), chunk| {
        (
            sound + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
            stray + chunk.invalid().len(),
        )
    });
    if sound > stray {
        let mend = |chunk: std::str::Utf8Chunk| {
            chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
        };
        return (bytes.utf8_chunks().map(mend).collect(), "UTF-8 with stray windows-1252");
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(2000)
    {
        detector.feed(line, false);
    }
    detector.feed(b"", true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding.name())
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
