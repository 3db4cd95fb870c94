"""Tells the values of other packages apart, without importing any of them."""

import sys
from typing import Any


def is_instance(value: object, module: str, name: str) -> bool:
    """No value can be of a class whose module was never imported."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_table(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame")


def is_layer(value: object) -> bool:
    return any(is_instance(value, "geopandas", kind) for kind in ("GeoDataFrame", "GeoSeries"))


def is_data_array(value: object) -> bool:
    return is_instance(value, "xarray", "DataArray")


def is_shape(value: object) -> bool:
    return is_instance(value, "shapely", "Geometry")


def shapes_of(value: Any) -> list[Any]:  # noqa: ANN401
    """Those of a Shapely shape, or of a list of nothing else."""
    is_list = isinstance(value, list | tuple) or is_instance(value, "numpy", "ndarray")
    shapes = value if is_list and getattr(value, "ndim", 1) == 1 else [value]
    return list(shapes) if all(map(is_shape, shapes)) else []
