"""Fills a grid from a fitted method: at once, or a chunk at a time on Dask's workers."""

from __future__ import annotations

import functools
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells
from ._fitted import Fitted
from ._kinds import is_data_array
from ._numbers import Floats, doubles, real_array
from ._optional import require
from ._places import names_of
from ._rasters import Raster, raster_of
from ._shapes import Polygon
from ._stations import Stations
from ._systems import System

Chunks: TypeAlias = int | str | tuple[Any, Any] | Mapping[str, Any]
"""As Dask takes them, for rows and columns; or as xarray does, for "y" and "x"."""

MOST_CELLS_AT_ONCE = 1e9


@dataclass
class Content:
    """What the cells hold."""

    is_error: bool
    exceed: float | None
    boundary: list[Polygon] | None


@dataclass
class Gridding:
    fitted: Fitted
    cells: Cells
    content: Content
    covariates: dict[str, Raster | NDArray[Any]]
    """A plain array has the grid's own cells."""

    def whole(self) -> NDArray[np.float32]:
        rows, cols = self.cells.rows, self.cells.cols
        if rows * cols > MOST_CELLS_AT_ONCE:
            raise ValueError(
                f"the grid would have {rows:,} by {cols:,} cells; give a larger cell, or chunks"
            )
        return self.part(slice(0, rows), slice(0, cols))

    def part(self, rows: slice, cols: slice) -> NDArray[np.float32]:
        known = {name: self.covariate(name, rows, cols) for name in self.covariates}
        covariates = [term.of(known[term.name]) for term in self.fitted.stations.terms]
        window = ((rows.start, rows.stop), (cols.start, cols.stop))
        values = self.fitted.model.grid(self.cells, window, self.content, covariates)
        return values.reshape(rows.stop - rows.start, -1)

    def covariate(self, name: str, rows: slice, cols: slice) -> Floats:
        source = self.covariates[name]
        if not isinstance(source, Raster):
            return doubles(source[rows, cols]).ravel()
        x, y = (axis.ravel() for axis in np.meshgrid(self.cells.x[cols], self.cells.y[rows]))
        system = System.of(source.crs)
        x, y = self.fitted.stations.system.moved_to(system, x, y)
        if system.is_geographic:
            middle = source.geotransform[0] + source.geotransform[1] * source.values.shape[1] / 2
            x = x + 360 * np.round((middle - x) / 360)
        return source.at(x, y)

    def lazy(self, chunks: Chunks) -> object:
        dask = require("dask", "A grid in chunks")
        arrays = require("dask.array", "A grid in chunks")
        if isinstance(chunks, Mapping):
            if set(chunks) - {"x", "y"}:
                raise ValueError(f'chunks is {chunks!r}, and may name only "x" and "y"')
            chunks = (chunks.get("y", -1), chunks.get("x", -1))
        shape = (self.cells.rows, self.cells.cols)
        try:
            sizes = arrays.core.normalize_chunks(chunks, shape, dtype=np.float32)
        except (TypeError, ZeroDivisionError) as error:
            raise ValueError(f"chunks is {chunks!r}; give a chunk's side in cells") from error
        starts = [np.cumsum([0, *along]) for along in sizes]
        # As one key of the graph, the model goes to each worker once, and is solved there once.
        shared = dask.delayed(self, name=unique("model"), traverse=False)
        meta = np.empty((0, 0), np.float32)
        fill = functools.partial(fill_chunk, starts)
        return arrays.map_blocks(fill, shared, chunks=sizes, meta=meta, name=unique("grid"))


def fill_chunk(
    starts: list[NDArray[np.int64]], gridding: Gridding, block_id: tuple[int, int]
) -> NDArray[np.float32]:
    """`starts` has the first row of each chunk, and then the first column."""
    down, across = block_id
    rows = slice(*starts[0][down : down + 2].tolist())
    cols = slice(*starts[1][across : across + 2].tolist())
    return gridding.part(rows, cols)


def unique(kind: str) -> str:
    return f"skewmap-{kind}-{uuid.uuid4().hex}"


def covariates_of(
    given: Mapping[str, object] | None, stations: Stations, cells: Cells
) -> dict[str, Raster | NDArray[Any]]:
    names = names_of(stations.terms)
    if not isinstance(given, Mapping | None) or set(given or {}) != set(names):
        raise ValueError(
            f"the model's covariates are {names}; covariate_raster must be a dictionary "
            "with a DataArray for each of them"
        )
    covariates: dict[str, Raster | NDArray[Any]] = {}
    for name, array in (given or {}).items():
        if is_data_array(array):
            covariates[name] = raster_of(array)
            continue
        values = real_array(f"the raster of {name}", array)
        if values.shape != (cells.rows, cells.cols):
            raise ValueError(
                f"the raster of {name} has the shape {values.shape}, and the grid has "
                f"{(cells.rows, cells.cols)}; give a DataArray, which may have any cells"
            )
        covariates[name] = values
    return covariates
