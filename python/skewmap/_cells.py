"""The cells of a grid, and the DataArray that holds their values."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._kinds import is_data_array
from ._numbers import Floats, column
from ._optional import require
from ._rasters import as_rows, crs_of, geotransform_of
from ._systems import System

Extent = tuple[float, float, float, float]
"""West, south, east and north."""

CELLS_ALONG_A_SIDE = 500
MOST_ALONG_A_SIDE = 1e9


@dataclass(frozen=True)
class Cells:
    """North-up. `west` and `north` are outer edges."""

    west: float
    north: float
    width: float
    height: float
    cols: int
    rows: int

    @staticmethod
    def covering(extent: Extent, cell: object, system: System) -> Cells:
        """The extent keeps its south-west corner, and grows to whole cells."""
        west, south, east, north = extent
        longer = max(east - west, north - south)
        side = round_side(longer) if cell is None else system.units("cell", cell)
        if longer / side > MOST_ALONG_A_SIDE:
            raise ValueError(
                f"the grid would be {longer / side:.3g} cells across; give a larger cell"
            )
        cols = max(1, math.ceil((east - west) / side - 1e-6))
        rows = max(1, math.ceil((north - south) / side - 1e-6))
        return Cells(west, south + rows * side, side, side, cols, rows)

    @staticmethod
    def like(array: Any, system: System) -> Cells:  # noqa: ANN401
        if not is_data_array(array):
            raise ValueError(f"like is a {type(array).__name__}, and must be an xarray DataArray")
        array = as_rows(array)
        if not system.matches(System.of(crs_of(array))):
            raise ValueError("like is in another system than the model; fit the model with its crs")
        x, width, x_by_row, y, y_by_col, height = geotransform_of(array)
        if x_by_row or y_by_col:
            raise ValueError("like is a rotated grid; give one whose rows run east and west")
        rows, cols = array.shape
        west = min(x, x + cols * width)
        north = max(y, y + rows * height)
        return Cells(west, north, abs(width), abs(height), cols, rows)

    @property
    def x(self) -> Floats:
        return self.west + (np.arange(self.cols) + 0.5) * self.width

    @property
    def y(self) -> Floats:
        return self.north - (np.arange(self.rows) + 0.5) * self.height

    def data_array(self, values: object, name: str, system: System) -> Any:  # noqa: ANN401
        """As rioxarray reads it."""
        xarray = require("xarray", "A grid")
        terms = (self.west, self.width, 0.0, self.north, 0.0, -self.height)
        mapping = {"GeoTransform": " ".join(map(str, terms))}
        if system.wkt is not None:
            mapping.update(crs_wkt=system.wkt, spatial_ref=system.wkt)
        coords = {
            "y": ("y", self.y, {"axis": "Y"}),
            "x": ("x", self.x, {"axis": "X"}),
            "spatial_ref": ((), 0, mapping),
        }
        array = xarray.DataArray(values, coords, ("y", "x"), name, {"_FillValue": np.nan})
        array.encoding["grid_mapping"] = "spatial_ref"
        return array


def arranged_like(grid: Any, other: Any) -> Any:  # noqa: ANN401
    """With the other's directions and its very coordinates, so that arithmetic lines the two up."""
    other = as_rows(other)
    y, x = other.dims
    geotransform = geotransform_of(other)
    grid = grid[:: 1 if geotransform[5] < 0 else -1, :: 1 if geotransform[1] > 0 else -1]
    grid["spatial_ref"].attrs["GeoTransform"] = " ".join(map(str, geotransform))
    grid = grid.rename({old: new for old, new in (("x", x), ("y", y)) if old != new})
    return grid.assign_coords({dim: other[dim].variable for dim in (y, x) if dim in other.coords})


def extent_of(given: object, system: System) -> Extent:
    edges = column("extent", given)
    if len(edges) == 4 and np.isfinite(edges).all():
        west, south, east, north = edges.tolist()
        if system.is_geographic and east < west:
            east += 360
        if west < east and south < north:
            return west, south, east, north
    raise ValueError(f"extent is {given!r}, and must be west, south, east and north, in that order")


def extent_about(x: Floats, y: Floats, system: System) -> Extent:
    """Across the date line, the longitudes run past 180."""
    if system.is_geographic and np.ptp(x) > 180 > np.ptp(x % 360):
        x = x % 360
    return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def round_side(longer: float) -> float:
    """1, 2 or 5 times a power of ten."""
    if longer == 0:
        raise ValueError("the points all lie at one place; give a cell and an extent")
    wanted = longer / CELLS_ALONG_A_SIDE
    sides = [float(f"{factor}e{math.floor(math.log10(wanted))}") for factor in (1, 2, 5, 10)]
    return min(sides, key=lambda side: abs(math.log(side / wanted)))
