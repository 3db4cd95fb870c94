//! How `settings.toml` is written. What its options mean is the caller's affair.

use std::path::{Component, Path, PathBuf};

use toml::{Table, Value};

use crate::FORMAT_VERSION;

/// The options that make a map folder again.
pub const SETTINGS: &str = "settings.toml";

/// The layout that its tables were read by, if one was given.
pub const LAYOUT: &str = "layout.toml";

/// The text of the file `name`, which lies in the folder that `command` writes.
pub fn settings_text(command: &str, name: &str, options: Table) -> String {
    let mut table = Table::new();
    table.insert("format-version".into(), FORMAT_VERSION.into());
    table.insert("command".into(), command.into());
    table.extend(options);
    table.insert("out".into(), ".".into());
    format!("# To make this folder again: skewmap {command} --config {name}\n{table}")
}

/// A number or a truth is written bare only if it reads back as the same text.
pub fn stored_value(text: &str) -> Value {
    match text.parse() {
        Ok(bare @ (Value::Integer(_) | Value::Float(_) | Value::Boolean(_)))
            if bare.to_string() == text =>
        {
            bare
        }
        _ => text.into(),
    }
}

/// A path from `folder`, so that a project can be moved; absolute only if the two share no folder.
/// It has `/`, which every system reads.
pub fn stored_path(folder: &Path, path: &Path) -> String {
    let folder = whole(folder);
    let path = whole(path);
    let shared = folder.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    if !path.components().take(shared).any(|part| matches!(part, Component::Normal(_))) {
        return path.display().to_string().replace(std::path::MAIN_SEPARATOR, "/");
    }
    let up = folder.components().skip(shared).map(|_| "..".into());
    let down = path.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    let parts: Vec<_> = up.chain(down).collect();
    if parts.is_empty() { ".".into() } else { parts.join("/") }
}

fn whole(path: &Path) -> PathBuf {
    let whole = path.canonicalize().or_else(|_| std::path::absolute(path));
    as_people_write(whole.unwrap_or_else(|_| path.to_owned()))
}

/// Without the `\\?\` that Windows puts before a drive or a network share.
fn as_people_write(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) else { return path };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None => rest.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_their_verbatim_prefix() {
        for (verbatim, plain) in [
            (r"\\?\C:\Río\a.csv", r"C:\Río\a.csv"),
            (r"\\?\UNC\server\gis\a.csv", r"\\server\gis\a.csv"),
            ("/data/a.csv", "/data/a.csv"),
        ] {
            assert_eq!(as_people_write(verbatim.into()), Path::new(plain));
        }
    }
}
