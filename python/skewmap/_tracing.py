"""The isolines and bands of an array. The keywords are the flags of `skewmap contour`."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _engine
from ._kinds import is_data_array
from ._messages import warn
from ._numbers import Floats, column, doubles, number
from ._optional import require
from ._rasters import Raster, raster_of, raster_of_plain, without
from ._shapes import Line, Polygon, Shapes, lines_of, polygons_of
from ._systems import Length, System

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from xarray import DataArray


def isolines(
    array: DataArray | ArrayLike,
    interval: float | None = None,
    *,
    levels: ArrayLike | None = None,
    boundary: Shapes | None = None,
    barriers: Shapes | None = None,
    smooth: Length | None = None,
    min_ring: Length | None = None,
    round: bool = False,
    nodata: float | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    crs: object = None,
) -> GeoDataFrame:
    """A row for each line, with its `level`. Higher values lie on a line's left.

    The levels are the multiples of `interval`, or those of `levels`; by default about ten round
    ones. Lines are cut to `boundary`, and stop at `barriers`. `smooth` smooths the array first,
    `min_ring` drops closed lines that are less than that across, and `round` rounds those of a
    coarse array. Cells that are NaN, masked or `nodata` have no value.

    A DataArray brings its coordinates and its system. For a plain array, `x` and `y` are the
    centres of its columns and rows, by default their numbers, and `crs` is their system.

    >>> lines = isolines([[0, 4], [0, 4]], interval=1)
    >>> lines["level"].tolist(), lines.bounds["minx"].round(2).tolist()
    ([1.0, 2.0, 3.0], [0.25, 0.5, 0.75])
    """
    raster, system = placed(array, nodata, x, y, crs)
    tracing = tracing_of(
        raster, system, interval, levels, boundary, barriers, smooth, min_ring, round
    )
    return table_of(_engine.isolines(tracing), "LINESTRING", ["level"], system)


def bands(
    array: DataArray | ArrayLike,
    interval: float | None = None,
    *,
    levels: ArrayLike | None = None,
    boundary: Shapes | None = None,
    barriers: Shapes | None = None,
    smooth: Length | None = None,
    min_ring: Length | None = None,
    round: bool = False,
    nodata: float | None = None,
    x: ArrayLike | None = None,
    y: ArrayLike | None = None,
    crs: object = None,
) -> GeoDataFrame:
    """A row for each band of values from `lower` up to `upper`. The keywords are as for `isolines`.

    The polygons are valid, do not overlap, and together cover the cells that have values.

    >>> found = bands([[0, 4], [0, 4]], levels=[1])
    >>> found["lower"].tolist(), found.area.round(2).tolist()
    ([0.0, 1.0], [1.5, 2.5])
    """
    raster, system = placed(array, nodata, x, y, crs)
    tracing = tracing_of(
        raster, system, interval, levels, boundary, barriers, smooth, min_ring, round
    )
    return table_of(_engine.bands(tracing), "MULTIPOLYGON", ["lower", "upper"], system)


@dataclass
class Tracing:
    """What the engine is asked."""

    values: NDArray[Any]
    geotransform: list[float]
    km_per_unit: float | None
    interval: float | None
    levels: list[float] | None
    boundary: list[Polygon] | None
    barriers: list[Line]
    smooth: float | str | None
    min_ring: tuple[float, float]
    is_rounded: bool


def tracing_of(
    raster: Raster,
    system: System,
    interval: object,
    levels: ArrayLike | None,
    boundary: Shapes | None,
    barriers: Shapes | None,
    smooth: Length | None,
    min_ring: Length | None,
    is_rounded: bool,
) -> Tracing:
    if interval is not None and levels is not None:
        raise ValueError("give either interval or levels")
    values = raster.values
    is_single = values.dtype == np.float32 and values.flags.aligned
    if not is_single:
        values = doubles(values)
        check_precision(values)
    tracing = Tracing(
        values=values,
        geotransform=raster.geotransform,
        km_per_unit=system.km_per_unit,
        interval=None if interval is None else number("interval", interval),
        levels=None if levels is None else column("levels", np.atleast_1d(levels)).tolist(),
        boundary=polygons_of(boundary, system),
        barriers=lines_of(barriers, system),
        smooth=system.smoothing(smooth),
        min_ring=(0, 0) if min_ring is None else ring_size(min_ring, raster, system),
        is_rounded=bool(is_rounded),
    )
    if tracing.barriers and tracing.smooth is not None:
        raise ValueError("smoothing would blur the barriers; leave out one or the other")
    return tracing


def ring_size(min_ring: Length, raster: Raster, system: System) -> tuple[float, float]:
    """Its width and height, in the coordinates' own unit."""
    height = system.km("min_ring", min_ring) * 1000 / system.metres_per_unit
    middle = raster.geotransform[3] + raster.geotransform[5] * len(raster.values) / 2
    squeeze = max(math.cos(math.radians(middle)), 0.01) if system.is_geographic else 1
    return height / squeeze, height


def check_precision(values: Floats) -> None:
    low, high = float(np.fmin.reduce(values, None)), float(np.fmax.reduce(values, None))
    # Single precision has seven digits, and the range should keep three of them.
    if 0 < high - low < 1e-4 * max(-low, high):
        warn(
            f"the values run only from {low} to {high}, and are traced in single precision; "
            "subtract a constant first"
        )


def placed(
    array: object, nodata: object, x: object, y: object, crs: object
) -> tuple[Raster, System]:
    require("geopandas", "A table of lines or bands")
    if not is_data_array(array):
        raster = raster_of_plain(array, x, y)
    elif x is None and y is None:
        raster = raster_of(array)
    else:
        raise ValueError("a DataArray has its own coordinates; leave out x and y")
    raster.values = without(raster.values, nodata)
    system = System.of(raster.crs)
    if crs is None:
        return raster, system
    given = System.of(crs)
    if not system.matches(given):
        raise ValueError("the array has another system than crs; move the result with its to_crs")
    return raster, given


def table_of(traced: _engine.Traced, kind: str, names: list[str], system: System) -> GeoDataFrame:
    geopandas = require("geopandas", "A table of lines or bands")
    shapely = require("shapely", "A table of lines or bands")
    shapes = []
    if len(traced["vertices"]):
        offsets = tuple(np.array(own, dtype=np.int64) for own in traced["offsets"])
        shapes = shapely.from_ragged_array(shapely.GeometryType[kind], traced["vertices"], offsets)
    columns = {name: np.array(own) for name, own in zip(names, traced["levels"], strict=True)}
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=system.wkt)
