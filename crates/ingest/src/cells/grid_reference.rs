//! References on the British and the Irish national grids.

/// The coordinate system, easting and northing of a reference such as `TQ177695` or `IH123456`.
pub(crate) fn parse(cell: &str) -> Option<(&'static str, f64, f64)> {
    let text = cell.replace(' ', "").to_ascii_uppercase();
    let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    if !digits.is_ascii() || digits.len() % 2 != 0 || digits.len() > 10 {
        return None;
    }
    let (crs, (east, north)) = match *letters.as_bytes() {
        [small] | [b'I', small] => ("EPSG:29903", square(small)?),
        // The grid starts in the large square S.
        [large, small] => {
            let large = square(large)?;
            let small = square(small)?;
            ("EPSG:27700", (5.0 * (large.0 - 2.0) + small.0, 5.0 * (large.1 - 1.0) + small.1))
        }
        _ => return None,
    };
    let (across, up) = digits.split_at(digits.len() / 2);
    let metres = |digits: &str| format!("{digits:0<5}").parse::<u32>().ok().map(f64::from);
    Some((crs, 1e5 * east + metres(across)?, 1e5 * north + metres(up)?))
}

/// The column and row, from the south-west, of a letter among five by five. There is no I.
fn square(letter: u8) -> Option<(f64, f64)> {
    let place = b"ABCDEFGHJKLMNOPQRSTUVWXYZ".iter().position(|&known| known == letter)?;
    Some(((place % 5) as f64, (4 - place / 5) as f64))
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn references_give_their_metres() {
        // The Ordnance Survey's worked example, Ben Nevis, and the Spire of Dublin.
        assert_eq!(parse("TG 51409 13177"), Some(("EPSG:27700", 651_409.0, 313_177.0)));
        assert_eq!(parse("NN166712"), Some(("EPSG:27700", 216_600.0, 771_200.0)));
        assert_eq!(parse("O 15904 34671"), Some(("EPSG:29903", 315_904.0, 234_671.0)));
        assert_eq!(parse("TG123"), None);
    }
}
