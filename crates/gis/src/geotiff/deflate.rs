//! A zlib stream (RFC 1950 and 1951) of one block, whose only matches are runs of zeros.
//!
//! Once predicted, a rough raster's bytes are zeros and noise. A general compressor spends most of its
//! time searching the noise for repeats, and makes a file hardly any smaller.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The 256 bytes, the end of the block, and 29 lengths of a match.
const SYMBOLS: usize = 286;
const END: usize = 256;
const LONGEST_CODE: u32 = 15;
const LONGEST_MATCH: usize = 258;
/// Zeros are looked for in words of so many bytes.
const WORD: usize = 8;

enum Token<'a> {
    Bytes(&'a [u8]),
    /// So many more of the byte before.
    Repeat(usize),
}

/// A smooth surface does have repeats. So a `sample` of the bytes is compressed both ways.
pub(super) fn compress(bytes: &[u8], sample: &[u8]) -> Vec<u8> {
    let with_search = |bytes| miniz_oxide::deflate::compress_to_vec_zlib(bytes, 1);
    let is_noise = without_search(sample).len() * 100 < with_search(sample).len() * 104;
    if is_noise { without_search(bytes) } else { with_search(bytes) }
}

fn without_search(bytes: &[u8]) -> Vec<u8> {
    let tokens = tokens_of(bytes);
    let lengths = code_lengths(counts_of(&tokens));
    let codes = codes_of(&lengths);
    let mut out = Bits { bytes: vec![0; 2 * bytes.len() + 256], ..Bits::default() };
    // Deflate with a window of 32 kB; then the last block, with codes of its own.
    out.put(0x0178, 16);
    out.put(0b101, 3);
    put_code_lengths(&mut out, &lengths);
    for token in tokens {
        match token {
            Token::Bytes(bytes) => put_bytes(&mut out, bytes, &codes),
            Token::Repeat(length) => {
                let (symbol, extra, extra_bits) = length_symbol(length);
                out.put(codes[symbol].0, codes[symbol].1);
                // One more zero bit is the code of the distance 1.
                out.put(extra, extra_bits + 1);
            }
        }
    }
    out.put(codes[END].0, codes[END].1);
    let mut stream = out.finish();
    stream.extend(simd_adler32::adler32(&bytes).to_be_bytes());
    stream
}

fn tokens_of(bytes: &[u8]) -> Vec<Token<'_>> {
    let is_zero = |word: &[u8; WORD]| *word == [0; WORD];
    let (words, last) = bytes.as_chunks::<WORD>();
    let mut tokens = Vec::new();
    for run in words.chunk_by(|a, b| is_zero(a) == is_zero(b)) {
        if !is_zero(&run[0]) {
            tokens.push(Token::Bytes(run.as_flattened()));
            continue;
        }
        tokens.push(Token::Bytes(&[0]));
        let mut left = WORD * run.len() - 1;
        while left > 0 {
            // No match is shorter than three.
            let length = if left > LONGEST_MATCH { LONGEST_MATCH.min(left - 3) } else { left };
            tokens.push(Token::Repeat(length));
            left -= length;
        }
    }
    tokens.push(Token::Bytes(last));
    tokens
}

fn counts_of(tokens: &[Token]) -> [u32; SYMBOLS] {
    // Four tallies keep equal bytes from waiting for each other.
    let mut tallies = [[0; SYMBOLS]; 4];
    for token in tokens {
        match token {
            Token::Bytes(bytes) => {
                for four in bytes.chunks(4) {
                    for (tally, &byte) in tallies.iter_mut().zip(four) {
                        tally[usize::from(byte)] += 1;
                    }
                }
            }
            Token::Repeat(length) => tallies[0][length_symbol(*length).0] += 1,
        }
    }
    // A code needs two symbols.
    tallies[0][0] += 1;
    tallies[0][END] += 1;
    std::array::from_fn(|symbol| tallies.iter().map(|tally| tally[symbol]).sum())
}

/// A match's symbol, the rest of its length, and the bits that the rest takes (RFC 1951, section 3.2.5).
fn length_symbol(length: usize) -> (usize, u64, u32) {
    if length == LONGEST_MATCH {
        return (SYMBOLS - 1, 0, 0);
    }
    let above_least = length - 3;
    let bits = above_least.max(4).ilog2() - 2;
    (END + 1 + 4 * bits as usize + (above_least >> bits), (above_least % (1 << bits)) as u64, bits)
}

/// Huffman's. Where a code would be too long, the counts are evened out until none is.
fn code_lengths(mut counts: [u32; SYMBOLS]) -> [u32; SYMBOLS] {
    loop {
        let mut parents = vec![None; SYMBOLS];
        let used = counts.iter().copied().zip(0..).filter(|&(count, _)| count > 0);
        let mut rarest: BinaryHeap<Reverse<(u32, usize)>> = used.map(Reverse).collect();
        while let (Some(Reverse(first)), Some(Reverse(second))) = (rarest.pop(), rarest.pop()) {
            let parent = parents.len();
            parents.push(None);
            parents[first.1] = Some(parent);
            parents[second.1] = Some(parent);
            rarest.push(Reverse((first.0 + second.0, parent)));
        }
        let depth = |symbol: usize| {
            std::iter::successors(parents[symbol], |&node| parents[node]).count() as u32
        };
        let lengths = std::array::from_fn(depth);
        if lengths.iter().all(|&length| length <= LONGEST_CODE) {
            return lengths;
        }
        counts = counts.map(|count| count.div_ceil(2));
    }
}

/// Each symbol's bits, in the order that they are written, and their number (section 3.2.2).
fn codes_of(lengths: &[u32; SYMBOLS]) -> [(u64, u32); SYMBOLS] {
    let mut codes = [(0, 0); SYMBOLS];
    let mut next = 0;
    for length in 1..=LONGEST_CODE {
        for symbol in (0..SYMBOLS).filter(|&symbol| lengths[symbol] == length) {
            codes[symbol] = (reversed(next, length), length);
            next += 1;
        }
        next *= 2;
    }
    codes
}

fn reversed(code: u64, bits: u32) -> u64 {
    code.reverse_bits() >> (u64::BITS - bits)
}

/// The block's header (section 3.2.7). Every length takes four bits, and there are two distances.
fn put_code_lengths(out: &mut Bits, lengths: &[u32; SYMBOLS]) {
    out.put(SYMBOLS as u64 - 257, 5);
    out.put(1, 5);
    out.put(15, 4);
    for bits in [0; 3].into_iter().chain([4; 16]) {
        out.put(bits, 3);
    }
    for &length in lengths.iter().chain(&[1, 1]) {
        out.put(reversed(length.into(), 4), 4);
    }
}

fn put_bytes(out: &mut Bits, bytes: &[u8], codes: &[(u64, u32); SYMBOLS]) {
    let (triples, rest) = bytes.as_chunks::<3>();
    for triple in triples {
        let [a, b, c] = triple.map(|byte| codes[usize::from(byte)]);
        out.put(a.0 | (b.0 | c.0 << b.1) << a.1, a.1 + b.1 + c.1);
    }
    for &byte in rest {
        let (code, bits) = codes[usize::from(byte)];
        out.put(code, bits);
    }
}

/// Packs bits from the low end of each byte, into room that is there already.
#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    whole_bytes: usize,
    waiting: u64,
    waiting_bits: u32,
}

impl Bits {
    /// Up to 56 bits.
    #[inline]
    fn put(&mut self, value: u64, bits: u32) {
        let waiting = self.waiting | value << self.waiting_bits;
        let bits = self.waiting_bits + bits;
        self.bytes[self.whole_bytes..][..8].copy_from_slice(&waiting.to_le_bytes());
        self.whole_bytes += bits as usize / 8;
        self.waiting = waiting >> (bits / 8 * 8);
        self.waiting_bits = bits % 8;
    }

    fn finish(mut self) -> Vec<u8> {
        self.bytes.truncate(self.whole_bytes + usize::from(self.waiting_bits > 0));
        self.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_restored(bytes: &[u8]) {
        let restored = miniz_oxide::inflate::decompress_to_vec_zlib(&without_search(bytes));
        assert!(restored.is_ok_and(|restored| restored == bytes), "{} bytes", bytes.len());
    }

    #[test]
    fn runs_of_every_length_are_restored() {
        for zeros in 0..2200 {
            assert_restored(&[&[7; 8][..zeros % 9], &vec![0; zeros], &[1, 2, 3]].concat());
        }
        assert_restored(&[]);
    }

    #[test]
    fn noise_is_restored_and_does_not_grow() {
        let noise: Vec<u8> =
            (0..100_000u32).map(|i| (i.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
        assert_restored(&noise);
        assert!(without_search(&noise).len() < 100_300);
    }

    #[test]
    fn counts_that_would_make_too_long_a_code_are_restored() {
        let bytes: Vec<u8> = (1..=19).flat_map(|byte| vec![byte; 1 << byte]).collect();
        assert_restored(&bytes);
    }
}
