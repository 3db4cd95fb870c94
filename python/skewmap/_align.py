"""Puts a command's rows in the order of the user's own table."""

from __future__ import annotations

import math
import re
from bisect import bisect
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame

Degrees = tuple[Iterable[float], Iterable[float]]

# The commands make such an id for a row that has none.
MADE_ID = re.compile(r"point-[0-9a-z]{6}(-[0-9a-z]+)*")
DEGREES = [("lon", "lat"), ("longitude", "latitude")]
# About a centimetre. Layers keep seven decimals of a degree.
SAME_PLACE = 1e-7
REMEDY = 'give the table an id column, as with table.rename_axis("id"), and run the command again'


def align(results: DataFrame, table: DataFrame, on: str | None = None) -> DataFrame:
    """The row of `results` for each row of `table`, in its order and with its index.

    The commands sort their rows by id, so a result must not be assigned to your table as it is.
    Rows are matched by id: `on` names your column of them, if it is not found. A table without ids
    is matched by longitude and latitude, or else by its other cells. Any doubt raises a ValueError.

    >>> import pandas
    >>> gauges = pandas.DataFrame({"id": ["b", "a"], "lon": [7, 8], "lat": 46, "skew": [2, 1]})
    >>> stations(gauges)["skew"].tolist()
    [1, 2]
    >>> align(stations(gauges), gauges)["skew"].tolist()
    [2, 1]
    """
    if "id" not in results.columns:
        raise ValueError("the results have no id; give a command's table first, and then your own")
    ids = results["id"].tolist()
    if on is not None or not ids or not all(MADE_ID.fullmatch(str(own)) for own in ids):
        rows = rows_by_id(ids, table, on)
    elif "lat" in results.columns and (degrees := degrees_of(table)):
        rows = rows_by_place(results, table.index, degrees)
    else:
        rows = rows_by_cells(results, table)
    return results.iloc[rows].set_axis(table.index, axis="index")


def rows_by_id(ids: list[str], table: DataFrame, on: str | None) -> list[int]:
    row_of = {own: row for row, own in enumerate(ids)}
    columns: dict[Hashable, Iterable[object]] = dict(table.items())
    for level, name in enumerate(table.index.names):
        if name is not None:
            columns.setdefault(name, table.index.get_level_values(level))
    if on is None and "id" in columns:
        on = "id"
    if on is not None:
        if on not in columns:
            raise ValueError(f"the table has no column {on!r}; it has {list(columns)}")
        texts = [id_text(cell, row_of) for cell in columns[on]]
        if unknown := [text for text in texts if text not in row_of]:
            raise ValueError(f"the results have no station {unknown[0]!r} ({len(unknown)} in all)")
        return [row_of[text] for text in texts]
    matches = set()
    for cells in columns.values():
        rows = [row_of.get(id_text(cell, row_of), -1) for cell in cells]
        if -1 not in rows:
            matches.add(tuple(rows))
    if len(matches) != 1:
        raise ValueError("no one column of the table holds the results' ids; name it with on=")
    return list(matches.pop())


def id_text(cell: object, known: dict[str, int]) -> str:
    """As the commands read it."""
    text = str(cell).strip().removeprefix("USGS-")
    return text if text in known else text.removesuffix(".0")


def rows_by_place(results: DataFrame, labels: Iterable[object], degrees: Degrees) -> list[int]:
    places = enumerate(zip(results["lat"].astype(float), results["lon"], strict=True))
    from_south = sorted((lat, lon, row) for row, (lat, lon) in places if not math.isnan(lat))
    lats = [lat for lat, _, _ in from_south]
    rows = []
    for label, lon, lat in zip(labels, *degrees, strict=True):
        level = from_south[bisect(lats, lat - SAME_PLACE) : bisect(lats, lat + SAME_PLACE)]
        near = [row for _, own, row in level if abs(math.remainder(own - lon, 360)) < SAME_PLACE]
        if len(near) != 1:
            raise ValueError(f"{len(near)} results lie at the place of row {label!r}; {REMEDY}")
        rows += near
    return rows


def rows_by_cells(results: DataFrame, table: DataFrame) -> list[int]:
    """By the columns that the command carried over."""
    pairs = [
        (cell_texts(results[label]), cell_texts(cells))
        for label, cells in table.items()
        if label in results.columns
    ]
    carried = [(theirs, own) for theirs, own in pairs if sorted(theirs) == sorted(own)]
    keys = zip(*(theirs for theirs, _ in carried), strict=True)
    row_of = {key: row for row, key in enumerate(keys)}
    rows = [row_of.get(key, -1) for key in zip(*(own for _, own in carried), strict=True)]
    if len(row_of) != len(table) or -1 in rows:
        raise ValueError(f"the table has no ids, and nothing else tells its rows apart; {REMEDY}")
    return rows


def cell_texts(cells: Iterable[object]) -> list[str]:
    """Numbers are cut to the digits that single precision keeps through a file."""
    return [f"{cell:.6g}" if isinstance(cell, int | float) else str(cell) for cell in cells]


def degrees_of(table: Any) -> Degrees | None:  # noqa: ANN401
    labels = {str(label).lower(): label for label in table.columns}
    for lon, lat in DEGREES:
        if lon in labels and lat in labels and table[labels[lon]].dtype.kind in "fi":
            return table[labels[lon]], table[labels[lat]]
    if getattr(table, "crs", None) is not None and (table.geom_type == "Point").all():
        points = table.geometry.to_crs(4326)
        return points.x, points.y
    return None
