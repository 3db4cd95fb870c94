//! The bytes of a TIFF file (TIFF 6.0, and BigTIFF), in the order of a cloud-optimised one: all
//! directories first, then the tiles from the smallest overview to the raster itself.

use std::io::{self, Seek, Write};

use tempfile::SpooledData;

use super::level::{Level, TILE};

/// Tells GDAL that it may rely on this order.
const LAYOUT: &str = "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n\
                      BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";

/// A type of value: its code, and its size in bytes.
type Kind = (u16, usize);
const TEXT: Kind = (2, 1);
const SHORT: Kind = (3, 2);
const LONG: Kind = (4, 4);
const DOUBLE: Kind = (12, 8);
const LONG8: Kind = (16, 8);

#[derive(Clone)]
pub(super) struct Tag {
    pub(super) number: u16,
    kind: Kind,
    bytes: Vec<u8>,
}

impl Tag {
    fn of(number: u16, kind: Kind, values: impl IntoIterator<Item = u64>) -> Self {
        let mut bytes = Vec::new();
        for value in values {
            put(&mut bytes, value, kind.1);
        }
        Self { number, kind, bytes }
    }
}

fn put(bytes: &mut Vec<u8>, value: u64, size: usize) {
    bytes.extend(&value.to_le_bytes()[..size]);
}

/// The tags of the first directory of a plain little-endian file.
pub(super) fn read_tags(file: &[u8]) -> Option<Vec<Tag>> {
    let number_at = |place: usize, size: usize| {
        let bytes = file.get(place..place + size)?;
        Some(bytes.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
    };
    let directory = number_at(4, 4)?;
    let mut tags = Vec::new();
    for entry in (0..number_at(directory, 2)?).map(|entry| directory + 2 + 12 * entry) {
        let code = number_at(entry + 2, 2)? as u16;
        let kind = [TEXT, SHORT, LONG, DOUBLE].into_iter().find(|kind| kind.0 == code)?;
        let length = kind.1 * number_at(entry + 4, 4)?;
        let start = if length <= 4 { entry + 8 } else { number_at(entry + 8, 4)? };
        let bytes = file.get(start..start + length)?.to_vec();
        tags.push(Tag { number: number_at(entry, 2)? as u16, kind, bytes });
    }
    Some(tags)
}

/// Beyond 4 GB, offsets need the eight bytes of BigTIFF.
pub(super) fn write(file: &mut impl Write, levels: Vec<Level>, tags: &[Tag]) -> io::Result<()> {
    if !levels.iter().all(Level::is_complete) {
        return Err(io::Error::other("some of its rows are missing"));
    }
    let data: u64 = levels.iter().map(length_of).sum();
    write_with(file, levels, tags, if data > 4_000_000_000 { LONG8 } else { LONG })
}

fn write_with(
    file: &mut impl Write,
    levels: Vec<Level>,
    tags: &[Tag],
    offset: Kind,
) -> io::Result<()> {
    // The header's length does not depend on where the tiles start.
    let start = header(&levels, tags, offset, 0).len() as u64;
    file.write_all(&header(&levels, tags, offset, start))?;
    for level in levels.into_iter().rev() {
        match level.tiles.into_inner() {
            SpooledData::InMemory(bytes) => file.write_all(bytes.get_ref())?,
            SpooledData::OnDisk(mut waiting) => {
                waiting.rewind()?;
                io::copy(&mut waiting, file)?;
            }
        }
    }
    Ok(())
}

fn length_of(level: &Level) -> u64 {
    level.lengths.iter().map(|&length| u64::from(length) + 8).sum()
}

fn header(levels: &[Level], georeferencing: &[Tag], offset: Kind, start: u64) -> Vec<u8> {
    let mut bytes = if offset == LONG8 { b"II+\0\x08\0\0\0".to_vec() } else { b"II*\0".to_vec() };
    // Where the offset of the next directory goes.
    let mut link = bytes.len();
    put(&mut bytes, 0, offset.1);
    let size = LAYOUT.len();
    bytes.extend(format!("GDAL_STRUCTURAL_METADATA_SIZE={size:06} bytes\n{LAYOUT}").bytes());
    for (number, level) in levels.iter().enumerate() {
        let first_tile = start + levels[number + 1..].iter().map(length_of).sum::<u64>();
        let mut tags = tags_of(level, number > 0, offset, first_tile);
        const NODATA_TAG: u16 = 42_113;
        let own = georeferencing.iter().filter(|tag| number == 0 || tag.number == NODATA_TAG);
        tags.extend(own.cloned());
        bytes.resize(bytes.len().next_multiple_of(2), 0);
        let here = bytes.len() as u64;
        bytes[link..link + offset.1].copy_from_slice(&here.to_le_bytes()[..offset.1]);
        link = put_directory(&mut bytes, &tags, offset);
    }
    bytes
}

fn tags_of(level: &Level, is_overview: bool, offset: Kind, first_tile: u64) -> Vec<Tag> {
    let (mut starts, mut next) = (Vec::new(), first_tile + 4);
    for &length in &level.lengths {
        starts.push(next);
        next += u64::from(length) + 8;
    }
    vec![
        Tag::of(254, LONG, [u64::from(is_overview)]), // NewSubfileType
        Tag::of(256, LONG, [level.cols as u64]),      // ImageWidth
        Tag::of(257, LONG, [level.rows as u64]),      // ImageLength
        Tag::of(258, SHORT, [32]),                    // BitsPerSample
        Tag::of(259, SHORT, [8]),                     // Compression: Deflate
        Tag::of(262, SHORT, [1]),                     // PhotometricInterpretation: grey
        Tag::of(277, SHORT, [1]),                     // SamplesPerPixel
        Tag::of(284, SHORT, [1]),                     // PlanarConfiguration
        Tag::of(317, SHORT, [3]),                     // Predictor: floating point
        Tag::of(322, SHORT, [TILE as u64]),           // TileWidth
        Tag::of(323, SHORT, [TILE as u64]),           // TileLength
        Tag::of(324, offset, starts),                 // TileOffsets
        Tag::of(325, LONG, level.lengths.iter().map(|&length| length.into())), // TileByteCounts
        Tag::of(339, SHORT, [3]),                     // SampleFormat: floating point
    ]
}

/// Adds a directory, followed by the values too long to stand in it. Returns the place of its link.
fn put_directory(bytes: &mut Vec<u8>, tags: &[Tag], offset: Kind) -> usize {
    let word = offset.1;
    put(bytes, tags.len() as u64, if offset == LONG8 { 8 } else { 2 });
    let link = bytes.len() + tags.len() * (4 + 2 * word);
    let mut long_values = Vec::new();
    for tag in tags {
        put(bytes, tag.number.into(), 2);
        put(bytes, tag.kind.0.into(), 2);
        put(bytes, (tag.bytes.len() / tag.kind.1) as u64, word);
        if tag.bytes.len() <= word {
            bytes.extend(&tag.bytes);
            put(bytes, 0, word - tag.bytes.len());
        } else {
            put(bytes, (link + word + long_values.len()) as u64, word);
            long_values.extend(&tag.bytes);
            long_values.resize(long_values.len().next_multiple_of(2), 0);
        }
    }
    put(bytes, 0, word);
    bytes.extend(long_values);
    link
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gdal_reads_the_big_form_too() {
        let scratch = tempfile::tempdir().unwrap();
        let (path, values): (_, Vec<f32>) =
            (scratch.path().join("big.tif"), (0..1800u16).map(f32::from).collect());
        let mut level = Level::new(600, 3, scratch.path());
        level.add(values.clone()).unwrap();
        write_with(&mut std::fs::File::create(&path).unwrap(), vec![level], &[], LONG8).unwrap();
        let dataset = gdal::Dataset::open(&path).unwrap();
        assert_eq!(dataset.rasterband(1).unwrap().read_band_as::<f32>().unwrap().data(), values);
    }
}
