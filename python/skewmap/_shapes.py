"""Barriers and boundaries, as the engine takes them."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from ._kinds import is_layer, is_shape
from ._numbers import Floats, doubles, real_array
from ._optional import require
from ._systems import System

Shapes: TypeAlias = Any
"""A Shapely shape or a list of them, a GeoPandas table, or the path of a GIS file."""

Line: TypeAlias = tuple[Floats, Floats]
Polygon: TypeAlias = list[Line]
"""Its shell, and then its holes."""


def lines_of(given: Shapes, system: System) -> list[Line]:
    """Lines, or the edges of polygons. A list of arrays of vertices needs no Shapely."""
    if given is None:
        return []
    if isinstance(given, list | tuple | np.ndarray) and not any(map(is_shape, given)):
        return [line_of(vertices) for vertices in given]
    lines = []
    for shape in parts_of("barriers", given, system):
        if shape.geom_type == "Point":
            raise ValueError(f"barriers must be lines or polygons, and one is {shape}")
        rings = [shape.exterior, *shape.interiors] if shape.geom_type == "Polygon" else [shape]
        lines += [line_of(ring.coords) for ring in rings]
    return lines


def polygons_of(given: Shapes, system: System) -> list[Polygon] | None:
    """Valid, and without overlaps."""
    if given is None:
        return None
    shapely = require("shapely", "A boundary")
    parts = parts_of("boundary", given, system)
    others = {shape.geom_type for shape in parts} - {"Polygon"}
    if others:
        raise ValueError(f"the boundary must be polygons, and holds a {others.pop()}")
    polygons = []
    for shape in single_parts([shapely.union_all(shapely.make_valid(parts))]):
        if shape.geom_type == "Polygon":
            polygons.append([line_of(ring.coords) for ring in (shape.exterior, *shape.interiors)])
    if not polygons:
        raise ValueError("the boundary is empty; give polygons that have an area")
    return polygons


def parts_of(name: str, given: Shapes, system: System) -> list[Any]:
    """Single shapes. Those that name their own system are moved into `system`."""
    if isinstance(given, str | os.PathLike):
        if not os.path.exists(given):
            raise ValueError(f"{name} is {given!r}, and there is no such file")
        given = require("geopandas", "Reading a GIS file").read_file(given)
    if is_layer(given):
        shapes = given.geometry
        if not system.matches(System.of(shapes.crs)):
            # Long edges must bend as they should.
            west, south, east, north = shapes.total_bounds
            step = max(east - west, north - south) / 500
            shapes = (shapes.segmentize(step) if step > 0 else shapes).to_crs(system.wkt)
        given = list(shapes.dropna())
    shapes = list(given) if isinstance(given, Iterable) else [given]
    if not all(map(is_shape, shapes)):
        raise ValueError(f"{name} must be Shapely shapes, a GeoPandas table or a GIS file")
    parts = single_parts(shapes)
    if not all(np.isfinite(shape.bounds).all() for shape in parts):
        raise ValueError(f"{name} has a vertex that is not finite in the map's system")
    return parts


def single_parts(shapes: Iterable[Any]) -> list[Any]:
    parts = []
    for shape in shapes:
        if hasattr(shape, "geoms"):
            parts += single_parts(shape.geoms)
        elif not shape.is_empty:
            parts.append(shape)
    return parts


def line_of(vertices: object) -> Line:
    array = real_array("a line", vertices)
    if array.ndim != 2 or array.shape[0] < 2 or array.shape[1] not in (2, 3, 4):
        raise ValueError(
            f"a barrier has the shape {array.shape}; give a list of lines, each of the shape (n, 2)"
        )
    return doubles(array[:, 0].copy()), doubles(array[:, 1].copy())
