//! The ids of stations that have none. Each comes from the station's own row, so that it stays the
//! same when other rows are added or sorted.

use compact_str::CompactString;

use crate::Station;
use crate::cells::key;

pub(crate) const PREFIX: &str = "point-";
const PLACE_LENGTH: usize = 6;
const CONTENT_LENGTH: usize = 4;
/// Without the letters that are taken for digits.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

/// Whether a header is that of a column which numbers the rows.
pub(crate) fn is_counter_name(header: &str) -> bool {
    const NAMES: &str = "no nr n num number row index idx fid oid objectid sno slno sn srno serial \
                         serialno unnamed0 field1 x1";
    let key = key(header);
    key.is_empty() || NAMES.split(' ').any(|name| name == key)
}

/// As `point-k3f9x2-7qa1`: a digest of its place, and one of the other `cells` of its row.
pub(crate) fn made_up_id<'a>(
    station: &Station,
    cells: impl Iterator<Item = &'a str>,
) -> CompactString {
    let degrees = || station.gauge.or(station.details().centroid).map(|at| (at.lon, at.lat));
    let (x, y) = station.xy.or_else(degrees).unwrap_or_default();
    // A reprojection may differ in the last digits from one machine to the next.
    let [x, y] = [x, y].map(|value| (value * 1e6).round() as i64 as u64);
    let place = mixed(mixed(x).wrapping_add(y));
    let content = cells.map(digest).fold(0, u64::wrapping_add);

    let mut id = [b'-'; PREFIX.len() + PLACE_LENGTH + 1 + CONTENT_LENGTH];
    let (prefix, rest) = id.split_at_mut(PREFIX.len());
    prefix.copy_from_slice(PREFIX.as_bytes());
    spell(place, &mut rest[..PLACE_LENGTH]);
    spell(mixed(content), &mut rest[PLACE_LENGTH + 1..]);
    CompactString::from_utf8(id).unwrap_or_default()
}

/// The part of a made-up id that its place gives; None for any other id.
pub fn place_of_made_up_id(id: &str) -> Option<&str> {
    let (place, content) = id.strip_prefix(PREFIX)?.split_once('-')?;
    (place.len() == PLACE_LENGTH && content.len() >= CONTENT_LENGTH).then_some(place)
}

/// Only letters and digits count, and no zeros at either end, so that 1.50 and 1,5 are the same.
fn digest(cell: &str) -> u64 {
    let cell = cell.trim_matches(|c: char| c == '0' || !c.is_ascii_alphanumeric());
    let bytes = cell.bytes().filter(u8::is_ascii_alphanumeric);
    let sum = bytes.fold(0u64, |sum, byte| sum.wrapping_mul(131).wrapping_add(byte.into()));
    if crate::cells::is_missing(cell) { 0 } else { mixed(sum) }
}

/// The last step of Steele, Lea and Flood's SplitMix64. Stored ids depend on it, so it must not change.
fn mixed(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

fn spell(mut bits: u64, letters: &mut [u8]) {
    for letter in letters {
        *letter = ALPHABET[(bits & 31) as usize];
        bits >>= 5;
    }
}
