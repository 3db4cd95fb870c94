//! Exclusions that stay with their stations when a table changes.

use crate::support::{Scratch, rows};

const MAP: &str = "map --input-crs EPSG:32613 --value-column head --outputs raster,stations";

/// The places of the wells that a map left out.
fn left_out(scratch: &Scratch, folder: &str) -> Vec<String> {
    let mut wells = scratch.features(&format!("{folder}/stations.geojson"));
    wells.retain(|well| well["properties"]["used"] == false);
    wells.iter().map(|well| well["geometry"].to_string()).collect()
}

#[test]
fn an_excluded_well_stays_the_same_well() {
    let scratch = Scratch::with_cases("surfaces");
    scratch.shell("cut -d, -f2- wells.csv > nameless.csv", 0);
    for (file, new_row) in [("wells.csv", "W-new,"), ("nameless.csv", "")] {
        scratch.ok(&format!("{MAP} {file} --exclude point-33 --out first"));
        let excluded = left_out(&scratch, "first");
        assert_eq!(excluded.len(), 1);

        let table = scratch.text(file);
        let mut lines: Vec<&str> = table.lines().collect();
        lines[1..].reverse();
        scratch.write(file, format!("{}\n{new_row}505000,4005000,100\n", lines.join("\n")));
        scratch.ok("map --config first/settings.toml --out second");
        assert_eq!(left_out(&scratch, "second"), excluded, "{file}");
    }
}

#[test]
fn exclusions_on_the_command_line_replace_those_of_a_file_or_add_to_them() {
    let scratch = Scratch::with_cases("surfaces");
    let ids: Vec<String> =
        rows(&scratch.text("wells.csv")).iter().map(|well| well["well"].clone()).collect();
    scratch.ok(&format!("{MAP} wells.csv --exclude {} --out first", ids[0]));
    let again = "map --config first/settings.toml --out second --exclude";
    scratch.ok(&format!("{again} {}", ids[1])).says(&["note", &ids[0], "+"]);
    assert_eq!(left_out(&scratch, "second").len(), 1);
    scratch.ok(&format!("{again} +{}", ids[1]));
    assert_eq!(left_out(&scratch, "second").len(), 2);
}
