"""Between xarray's DataArrays and cells with a geotransform."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._numbers import Floats, column, real_array
from ._optional import require
from ._systems import System

X_NAMES = ("x", "lon", "longitude", "easting")
Y_NAMES = ("y", "lat", "latitude", "northing")
# The share of a cell by which a coordinate may stray, as it does in single precision.
UNEVENNESS = 0.02


@dataclass
class Raster:
    """Rows of cells, with NaN where there is no value."""

    values: NDArray[Any]
    geotransform: list[float]
    """In GDAL's order."""
    crs: str | None

    def at(self, x: Floats, y: Floats) -> Floats:
        """Read bilinearly between cell centres. Neighbours without a value do not count."""
        west, a, b, north, c, d = self.geotransform
        rows, cols = self.values.shape
        col = (d * (x - west) - b * (y - north)) / (a * d - b * c)
        row = (a * (y - north) - c * (x - west)) / (a * d - b * c)
        is_inside = (col >= 0) & (col <= cols) & (row >= 0) & (row <= rows)
        col = np.where(is_inside, col, 0).clip(0.5, cols - 0.5) - 0.5
        row = np.where(is_inside, row, 0).clip(0.5, rows - 0.5) - 0.5
        total = np.zeros(x.shape)
        weights = np.zeros(x.shape)
        for across, down in ((0, 0), (1, 0), (0, 1), (1, 1)):
            own_col, own_row = col.astype(int) + across, row.astype(int) + down
            value = self.values[own_row.clip(max=rows - 1), own_col.clip(max=cols - 1)]
            weight = (1 - abs(col - own_col)) * (1 - abs(row - own_row)) * np.isfinite(value)
            total += weight * np.nan_to_num(value, posinf=0, neginf=0)
            weights += weight
        nearest = self.values[row.round().astype(int), col.round().astype(int)]
        is_known = is_inside & np.isfinite(nearest)
        values = np.full(x.shape, np.nan)
        np.divide(total, weights, out=values, where=is_known)
        return values


def raster_of(array: Any) -> Raster:  # noqa: ANN401
    """Of a DataArray. A lazy one is computed."""
    array = as_rows(array)
    values = real_array("the array", array.values)
    for key in ("_FillValue", "missing_value", "nodata"):
        values = without(values, array.attrs.get(key))
    return Raster(values, geotransform_of(array), crs_of(array))


def raster_of_plain(array: object, x: object, y: object) -> Raster:
    """`x` and `y` are the centres of the columns and rows; by default their numbers."""
    values = real_array("the array", array)
    if values.ndim != 2 or not values.size:
        raise ValueError(f"the array has the shape {values.shape}, and must have rows and columns")
    rows, cols = values.shape
    west, width = axis_of("x", x, cols, 1.0)
    north, height = axis_of("y", y, rows, 1.0)
    return Raster(values, [west, width, 0, north, 0, height], None)


def without(values: NDArray[Any], nodata: object) -> NDArray[Any]:
    if nodata is None:
        return values
    mark = real_array("nodata", nodata)
    # A mark such as -3.4e38 is compared in the precision that the cells have it in.
    is_marked = np.isin(values, mark.astype(values.dtype) if values.dtype.kind == "f" else mark)
    return np.where(is_marked, np.nan, values) if is_marked.any() else values


def as_rows(array: Any) -> Any:  # noqa: ANN401
    """With the two dimensions y and x, in that order."""
    dims = list(array.dims)
    xs = [dim for dim in dims if is_axis(array[dim], "X", X_NAMES)]
    ys = [dim for dim in dims if is_axis(array[dim], "Y", Y_NAMES)]
    if len(xs) == len(ys) == 1:
        kept = [*ys, *xs]
    else:
        kept = dims if len(dims) == 2 else [dim for dim in dims if array.sizes[dim] > 1]
    if len(kept) != 2 or not 0 < array.size == array.sizes[kept[0]] * array.sizes[kept[1]]:
        raise ValueError(
            f"the array has the dimensions {dict(array.sizes)}; select one layer of y and x"
        )
    return array.squeeze([dim for dim in dims if dim not in kept]).transpose(*kept)


def is_axis(coordinate: Any, letter: str, names: tuple[str, ...]) -> bool:  # noqa: ANN401
    return str(coordinate.name).lower() in names or coordinate.attrs.get("axis") == letter


def geotransform_of(array: Any) -> list[float]:  # noqa: ANN401
    """The coordinates go first, since the stored geotransform outlives a slice."""
    y, x = array.dims
    stored = grid_mapping_of(array).get("GeoTransform", "0 1 0 0 0 1")
    geotransform = [float(term) for term in stored.split()]
    if x not in array.coords or y not in array.coords:
        if "GeoTransform" in grid_mapping_of(array):
            return geotransform
        if any(coordinate.ndim == 2 for coordinate in array.coords.values()):
            raise ValueError("the array's grid is curved; resample it to rows and columns first")
    west, width = axis_of(x, array[x].values, array.sizes[x], geotransform[1])
    north, height = axis_of(y, array[y].values, array.sizes[y], geotransform[5])
    return [west, width, 0, north, 0, height]


def axis_of(name: str, given: object, size: int, lone_step: float) -> tuple[float, float]:
    """The first cell's outer edge, and the step."""
    centres = np.arange(float(size)) if given is None else column(name, given)
    if len(centres) != size:
        raise ValueError(f"{name} has {len(centres)} coordinates, and the array needs {size}")
    step = float(centres[-1] - centres[0]) / (size - 1) if size > 1 else lone_step
    stray = np.abs(centres - (centres[0] + step * np.arange(size))).max()
    if not stray < UNEVENNESS * abs(step):
        raise ValueError(f"{name} is not evenly spaced; interpolate to a regular grid first")
    return float(centres[0]) - step / 2, step


def grid_mapping_of(array: Any) -> dict[str, Any]:  # noqa: ANN401
    """Where rioxarray and the CF conventions keep the system."""
    named = array.encoding.get("grid_mapping", array.attrs.get("grid_mapping"))
    for name in (named, "spatial_ref", "crs"):
        if name in array.coords:
            return dict(array.coords[name].attrs)
    return {}


def crs_of(array: Any) -> str | None:  # noqa: ANN401
    mapping = grid_mapping_of(array)
    if text := mapping.get("crs_wkt") or mapping.get("spatial_ref"):
        return str(text)
    if "grid_mapping_name" in mapping:
        return str(require("pyproj", "A CF grid mapping").CRS.from_cf(mapping).to_wkt())
    if "crs" in array.attrs:
        return System.of(array.attrs["crs"]).wkt
    is_in_degrees = str(array.dims[1]).lower() in ("lon", "longitude")
    return System.of(4326).wkt if is_in_degrees else None
