"""The places that an estimator is fitted to, or is asked about, with their covariates."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._kinds import is_layer, is_table, shapes_of
from ._numbers import Floats, real_array
from ._optional import require
from ._systems import System

XY: TypeAlias = Any
"""An array with x and y in each row, a pandas table of them, or Shapely or GeoPandas points."""

AXES = [("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("easting", "northing")]
FUNCTIONS = {"log": np.log10, "sqrt": np.sqrt}


@dataclass(frozen=True)
class Term:
    """A covariate, and any function that is applied to it."""

    name: str
    function: str | None

    def of(self, values: Floats) -> Floats:
        """Not finite where the function has no value."""
        if self.function is None:
            return np.ascontiguousarray(values)
        with np.errstate(all="ignore"):
            return np.ascontiguousarray(FUNCTIONS[self.function](values))


def terms_of(covariates: object) -> list[Term]:
    if covariates is None:
        return []
    texts = covariates.split(",") if isinstance(covariates, str) else covariates
    if not isinstance(texts, Iterable) or not all(isinstance(text, str) for text in texts):
        raise ValueError(
            f'covariates is {covariates!r}, and must be names, as in ["elevation", "log(area)"]; '
            "their values go in the columns of xy after x and y"
        )
    terms = []
    for text in texts:
        found = re.fullmatch(r"(log|sqrt)\((.+)\)", text.strip())
        terms.append(Term(found[2], found[1]) if found else Term(text.strip(), None))
    return terms


def names_of(terms: Iterable[Term]) -> list[str]:
    return list(dict.fromkeys(term.name for term in terms))


@dataclass
class Places:
    """The columns are flat, and are the caller's own memory wherever they can be."""

    x: NDArray[Any]
    y: NDArray[Any]
    covariates: dict[str, NDArray[Any]]
    system: System
    shape: tuple[int, ...]
    """That of an array with a value for each place."""
    is_named_as_degrees: bool = False


def places_of(xy: XY, names: list[str]) -> Places:
    """`names` are those of the covariates."""
    if is_layer(xy):
        return places_of_points(xy.geometry, xy, names)
    if is_table(xy):
        return places_of_table(xy, names)
    if shapes := shapes_of(xy):
        return places_of_points(shapes, None, names)
    array = real_array("xy", xy)
    columns = 2 + len(names)
    if array.shape == (0,):
        array = array.reshape(0, columns)
    if array.shape[-1:] != (columns,):
        raise ValueError(
            f"xy has the shape {array.shape}, and must have a row for each place, with the columns "
            f"{', '.join(['x', 'y', *names])}; numpy.column_stack makes such an array"
        )
    x, y, *covariates = array.reshape(-1, columns).T
    return Places(x, y, dict(zip(names, covariates, strict=True)), System(), array.shape[:-1])


def places_of_table(table: XY, names: list[str]) -> Places:
    """By the usual names, so that a table with its latitude first is not turned over."""
    covariates = {name: column_of(table, name) for name in names}
    labels = {str(label).lower(): label for label in table.columns}
    others = [label for label in table.columns if label not in names]
    named = [pair for pair in AXES if set(pair) <= set(labels)]
    if len(named) == 1:
        others = [labels[axis] for axis in named[0]]
    if len(others) != 2:
        raise ValueError(
            f"the table has the columns {list(table.columns)}; give only x, y and any covariates"
        )
    x, y = (column_of(table, label) for label in others)
    is_named_as_degrees = str(others[0]).lower().startswith("lon")
    return Places(x, y, covariates, System(), x.shape, is_named_as_degrees)


def places_of_points(points: object, layer: XY | None, names: list[str]) -> Places:
    """`layer` is the GeoPandas table that they come from."""
    shapely = require("shapely", "A GeoPandas table")
    shapes = np.asarray(points)
    is_absent = shapely.is_missing(shapes) | shapely.is_empty(shapes)
    is_other = ~is_absent & (shapely.get_type_id(shapes) != shapely.GeometryType.POINT)
    if is_other.any():
        row = int(is_other.argmax())
        raise ValueError(
            f"place {row} is a {shapes[row].geom_type}, and must be a point, such as its centroid"
        )
    xy = np.full((len(shapes), 2), np.nan)
    xy[~is_absent] = shapely.get_coordinates(shapes[~is_absent])
    covariates = {name: column_of(layer, name) for name in names}
    system = System.of(None if layer is None else layer.crs)
    return Places(xy[:, 0], xy[:, 1], covariates, system, (len(shapes),))


def column_of(table: XY, label: object) -> NDArray[Any]:
    labels = list(getattr(table, "columns", []))
    if labels.count(label) != 1:
        raise ValueError(f"xy must be a table with one column {label!r}, and has {labels}")
    return real_array(f"the column {label!r}", table[label])
