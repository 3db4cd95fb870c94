"""Between pandas and skewmap's tables. pandas is loaded late, since the command needs none."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

# Text even where every cell is empty or looks like a number.
TEXT_COLUMNS = {
    "id",
    "name",
    "region",
    "reason",
    "flags",
    "peaks_left_out",
    "flag_notes",
    "extended_from",
    "cause",
    "stream_gauge",
    "upstream",
    "downstream",
}
# A leading zero marks a code, such as a hydrologic unit.
INTEGER = re.compile(r"-?(0|[1-9][0-9]*)")
NUMBER = re.compile(rf"{INTEGER.pattern}(\.[0-9]+)?([eE][-+]?[0-9]+)?")
# The command puts an apostrophe before text that a spreadsheet would run as a formula.
GUARD = re.compile(r"^'(?='*[-=+@])")


def write_table(table: DataFrame, stem: Path) -> Path:
    """As CSV; a GeoPandas table as a GeoPackage, with its geometry and coordinate system."""
    levels = [name for name in table.index.names if name is not None and name not in table.columns]
    if levels:
        table = table.reset_index(level=levels)
    if write_layer := getattr(type(table), "to_file", None):
        path = stem.with_suffix(".gpkg")
        write_layer(table, path, driver="GPKG", index=False, layer_options={"FID": "skewmap_row"})
    else:
        path = stem.with_suffix(".csv")
        table.to_csv(path, index=False, encoding="utf-8-sig", lineterminator="\n")
    return path


def read_csv(text: str) -> DataFrame:
    header, *rows = csv.reader(io.StringIO(text))
    names = [GUARD.sub("", name) for name in header]
    return table_of(
        {name: values_of(name, [row[place] for row in rows]) for place, name in enumerate(names)}
    )


def read_csv_file(path: Path) -> DataFrame:
    return read_csv(path.read_text(encoding="utf-8-sig"))


def values_of(name: str, cells: Sequence[str]) -> Sequence[object]:
    filled = [cell for cell in cells if cell]
    if name not in TEXT_COLUMNS:
        if filled and all(cell in ("true", "false") for cell in filled):
            return [cell == "true" if cell else None for cell in cells]
        if all(INTEGER.fullmatch(cell) for cell in cells):
            return [int(cell) for cell in cells]
        if all(NUMBER.fullmatch(cell) for cell in filled):
            return [float(cell or "nan") for cell in cells]
    return [GUARD.sub("", cell) or None for cell in cells]


def table_of(columns_or_rows: dict[str, Any] | list[dict[str, Any]]) -> DataFrame:
    import pandas

    return pandas.DataFrame(columns_or_rows)
