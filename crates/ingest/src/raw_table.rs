//! All the cells of one table. Those of a long text are split as they are needed, a part at a time.

use std::io::Read;

use encoding_rs::Encoding;
use rayon::prelude::*;

use crate::delimited::{Part, count_lines, split, whole_rows};
use crate::source::Source;
use crate::text::Decoder;
use crate::{Error, Sheet};

/// So much of a text is held in memory, for its layout to be guessed from.
pub(crate) const HEAD_BYTES: u64 = 1 << 21;
const PART_BYTES: u64 = 1 << 18;
const MAX_ROW_BYTES: usize = 1 << 23;

/// A text that is longer than [`HEAD_BYTES`].
#[derive(Clone, Copy)]
pub(crate) struct LongText<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) encoding: Option<&'static Encoding>,
}

#[derive(Clone, Copy)]
pub(crate) struct RawTable<'a> {
    /// All its rows, or the first of a long text's.
    pub(crate) head: &'a Sheet,
    pub(crate) long_text: Option<LongText<'a>>,
}

impl RawTable<'_> {
    /// Does `work` on each part, on all threads, and gives its results to `take` in order. `work`
    /// is also told whether the part is the last. Returns the code page, if one was guessed.
    pub(crate) fn in_parallel<T: Send>(
        &self,
        work: impl Fn(&Sheet, bool) -> Result<T, Error> + Sync,
        mut take: impl FnMut(&Sheet, T) -> Result<(), Error> + Send,
    ) -> Result<Option<&'static str>, Error> {
        if self.long_text.is_none() {
            take(self.head, work(self.head, true)?)?;
            return Ok(None);
        }
        let mut take_all = |results: Vec<Result<(Sheet, T), Error>>| {
            results
                .into_iter()
                .try_for_each(|result| result.and_then(|(sheet, made)| take(&sheet, made)))
        };
        // One batch is taken while the next is worked on.
        let mut waiting = Vec::new();
        let guessed = self.each_batch(4 * rayon::current_num_threads(), |texts, ends| {
            let of_part = |(number, (text, lines_before)): (usize, &(String, usize))| {
                let sheet = self.split(Part { text, lines_before: *lines_before })?;
                let made = work(&sheet, ends && number + 1 == texts.len())?;
                Ok((sheet, made))
            };
            let earlier = std::mem::take(&mut waiting);
            let (taken, results) = rayon::join(
                || take_all(earlier),
                || texts.par_iter().enumerate().map(of_part).collect(),
            );
            waiting = if taken.is_ok() { results } else { Vec::new() };
            taken
        });
        take_all(waiting)?;
        guessed
    }

    /// Gives `take` each part, and whether it is the last, on this thread alone.
    pub(crate) fn in_turn(
        &self,
        mut take: impl FnMut(&Sheet, bool) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.long_text.is_none() {
            return take(self.head, true);
        }
        self.each_batch(1, |texts, ends| {
            let (text, lines_before) = &texts[0];
            take(&self.split(Part { text, lines_before: *lines_before })?, ends)
        })?;
        Ok(())
    }

    /// No fewer than its rows, found without splitting any.
    pub(crate) fn count_lines(&self) -> Result<usize, Error> {
        if self.long_text.is_none() {
            return Ok(self.head.rows().len());
        }
        let mut lines = 0;
        self.each_batch(1, |texts, _| {
            let text = texts[0].0.as_bytes();
            let starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text).map(|end| end + 1));
            lines += starts
                .filter(|&start| !matches!(text.get(start), None | Some(b'\n' | b'#')))
                .count();
            Ok(())
        })?;
        Ok(lines)
    }

    fn delimiter(&self) -> char {
        self.head.delimiter.unwrap_or(',')
    }

    fn split(&self, part: Part) -> Result<Sheet, Error> {
        let (sheet, fault) = split(&self.head.name, part, self.delimiter(), usize::MAX);
        fault.map_or(Ok(sheet), Err)
    }

    /// Gives `take` up to `count` texts of whole rows, each with the lines before it, and whether
    /// they end the file.
    fn each_batch(
        &self,
        count: usize,
        mut take: impl FnMut(&[(String, usize)], bool) -> Result<(), Error>,
    ) -> Result<Option<&'static str>, Error> {
        let Some(LongText { source, encoding }) = self.long_text else { return Ok(None) };
        source.open(|reader| {
            let mut decoder = None;
            let mut batch = Vec::new();
            let mut text = String::new();
            let mut bytes = 0;
            let mut lines = 0;
            loop {
                let mut block = Vec::with_capacity(PART_BYTES as usize);
                let read = reader.take(PART_BYTES).read_to_end(&mut block);
                let is_last = read.map_err(|cause| source.unreadable(&cause))? == 0;
                bytes += block.len() as u64;
                source.check_size(bytes)?;
                let decoder = decoder.get_or_insert_with(|| Decoder::new(&block, encoding));
                let more = decoder.decode(block, is_last);
                // The rows so far are held back until it is known whether they are the last.
                let end = if is_last { text.len() } else { whole_rows(&text, self.delimiter()) };
                if is_last || end > 0 {
                    let rest = text.split_off(end) + &more;
                    if is_last {
                        text += &rest;
                    }
                    let count = count_lines(&text);
                    batch.push((std::mem::replace(&mut text, rest), lines));
                    lines += count;
                } else if text.len() > MAX_ROW_BYTES {
                    take_any(&mut batch, &mut take)?;
                    return Err(self.endless_row(&text, lines));
                } else {
                    text += &more;
                }
                if is_last {
                    take(&batch, true)?;
                    return Ok(decoder.guessed);
                }
                if batch.len() == count {
                    take_any(&mut batch, &mut take)?;
                }
            }
        })
    }

    fn endless_row(&self, text: &str, lines_before: usize) -> Error {
        let name = &self.head.name;
        let (_, unclosed_quote) = split(name, Part { text, lines_before }, self.delimiter(), 1);
        unclosed_quote.unwrap_or_else(|| {
            let place = format!("{name}, line {}", lines_before + 1);
            Error::new(place, "the row is longer than 8 MiB; check the file's line ends")
        })
    }
}

/// Empties a batch that does not end the file.
fn take_any(
    batch: &mut Vec<(String, usize)>,
    take: &mut impl FnMut(&[(String, usize)], bool) -> Result<(), Error>,
) -> Result<(), Error> {
    if !batch.is_empty() {
        take(batch, false)?;
    }
    batch.clear();
    Ok(())
}
