//! One station as it is handed over.

use skewmap_hydro::{RegionalSkew, Screened, Specification, Station};

/// A station, and how it was analysed.
#[derive(Debug, Clone)]
pub struct PsfStation<'a> {
    /// The id to write, as [`Self::writable_id`] gives it.
    pub id: String,
    /// What the inputs say.
    pub station: &'a Station,
    /// Its peaks; None for a row of a table of skews.
    pub peaks: Option<&'a Screened>,
    /// What an analyst says about it.
    pub specification: Specification,
    /// None where only the station's own skew is used.
    pub regional: Option<RegionalSkew>,
    /// What its reviewer must know, as comments.
    pub remarks: Vec<String>,
}

impl PsfStation<'_> {
    /// An id as both versions of PeakFQ take it: up to 15 plain characters. Version 7 turns a
    /// specification to upper case but not its cards, and version 8 drops the cards of an id that
    /// holds H, Y, N or Z. One that has to change gets a number if `is_taken` says that it needs one.
    pub fn writable_id(id: &str, is_taken: impl Fn(&str) -> bool) -> String {
        const WIDTH: usize = 15;
        let is_plain = |c: &char| c.is_ascii_graphic() && !",;'\"#HYNZ".contains(*c);
        let upper = id.chars().map(|c| c.to_ascii_uppercase());
        let plain: String =
            upper.map(|c| Some(c).filter(is_plain).unwrap_or('_')).take(WIDTH).collect();
        let (mut name, mut number) = (plain.clone(), 1);
        while name != id && is_taken(&name) {
            number += 1;
            let ending = format!("~{number}");
            name = format!("{}{ending}", &plain[..plain.len().min(WIDTH - ending.len())]);
        }
        name
    }
}
