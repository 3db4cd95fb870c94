//! Chooses the layout that a table is read by: the user's own, or a stock one, or none.

use std::path::Path;

use crate::layout::binding::Binding;
use crate::layout::pattern::is_named;
use crate::layout::{Layout, stock};
use crate::{Error, Layouts, Options, Role, Sheet};

/// A layout, and the one among the ways to split a text that it fits.
pub(crate) type Choice<'l, 's> = (&'l Layout, &'s Sheet);

/// None where the layout must be guessed.
pub(crate) fn choose<'l, 's>(
    path: &Path,
    splits: &'s [Sheet],
    options: &'l Options,
) -> Result<Option<Choice<'l, 's>>, Error> {
    let Some(own) = &options.layouts else { return Ok(among_stock(path, splits)) };
    match among_own(own, path, splits) {
        Err(unknown) if unknown.is_foreign() => among_stock(path, splits).map(Some).ok_or(unknown),
        chosen => chosen.map(Some),
    }
}

fn among_stock<'s>(path: &Path, splits: &'s [Sheet]) -> Option<Choice<'static, 's>> {
    let tops: Vec<String> = splits.iter().map(top_text).collect();
    for layout in stock::layouts().iter().filter(|layout| is_for(layout, path, &splits[0])) {
        for (sheet, top) in splits.iter().zip(&tops) {
            if has_marks(layout, top) && fit(layout, sheet).is_ok() {
                return Some((layout, sheet));
            }
        }
    }
    None
}

/// The layout that names the file, or else the one whose columns are just the table's.
fn among_own<'l, 's>(
    own: &'l Layouts,
    path: &Path,
    splits: &'s [Sheet],
) -> Result<Choice<'l, 's>, Error> {
    let name = &splits[0].name;
    let mut misfit = None;
    for layout in own.tables.iter().filter(|layout| is_for(layout, path, &splits[0])) {
        for sheet in splits.iter().filter(|sheet| is_split_for(layout, sheet)) {
            match fit(layout, sheet) {
                Ok(_) if !has_marks(layout, &top_text(sheet)) => {}
                Ok(_) => return Ok((layout, sheet)),
                Err(lack) => _ = misfit.get_or_insert(lack),
            }
        }
    }
    if let Some(lack) = misfit {
        let remedy = "correct the layout, or write one with `skewmap inspect --write-layout`";
        return Err(Error::new(name, format!("it does not fit {}: {lack}; {remedy}", own.name)));
    }
    let mut fitting: Vec<Choice> = Vec::new();
    for layout in own.tables.iter().filter(|layout| layout.read) {
        let fits_wholly = |sheet: &&Sheet| {
            let is_as_wide =
                sheet.rows().next_back().is_some_and(|row| row.width() == layout.columns.len());
            let is_decided = |binding: Binding| {
                binding.columns.iter().all(|column| column.role != Role::Undecided)
            };
            fit(layout, sheet).is_ok_and(|binding| binding.is_some_and(is_decided))
                && (layout.header_rows > 0
                    || is_as_wide
                    || layout.start_after.is_some()
                    || !layout.facts.is_empty())
        };
        fitting.extend(splits.iter().find(fits_wholly).map(|sheet| (layout, sheet)));
    }
    match fitting[..] {
        [] => Err(Error::foreign(
            name,
            format!(
                "no table of {} names it, or has its columns; give all the inputs together to \
                 `skewmap inspect --write-layout`, and edit that layout",
                own.name
            ),
        )),
        [first, ref rest @ ..] if rest.iter().all(|other| other.0.columns == first.0.columns) => {
            Ok(first)
        }
        _ => Err(Error::new(
            name,
            format!(
                "several tables of {} have its columns; add its name to the files of one",
                own.name
            ),
        )),
    }
}

fn is_for(layout: &Layout, path: &Path, sheet: &Sheet) -> bool {
    let names_file = |pattern: &String| {
        let mut parts = path.iter().rev();
        pattern
            .rsplit(['/', '\\'])
            .all(|name| parts.next().is_some_and(|part| is_named(&part.to_string_lossy(), name)))
    };
    (layout.files.is_empty() || layout.files.iter().any(names_file))
        && layout.sheet.as_ref().is_none_or(|name| is_named(&sheet.title, name))
}

fn is_split_for(layout: &Layout, sheet: &Sheet) -> bool {
    layout.delimiter.zip(sheet.delimiter).is_none_or(|(wanted, own)| wanted == own)
}

/// None for a table that is not to be read.
fn fit(layout: &Layout, sheet: &Sheet) -> Result<Option<Binding>, String> {
    if !is_split_for(layout, sheet) {
        return Err("its delimiter is another".into());
    }
    layout.read.then(|| Binding::find(layout, sheet)).transpose()
}

fn has_marks(layout: &Layout, top: &str) -> bool {
    layout.marks.iter().all(|mark| top.contains(&mark.to_lowercase()))
}

/// The first rows in lower case, with a space between cells.
fn top_text(sheet: &Sheet) -> String {
    let mut text = String::new();
    for row in sheet.rows().take(500) {
        for cell in row.filled().take(100) {
            text.extend([cell, " "]);
        }
        text += "\n";
    }
    text.to_lowercase()
}
