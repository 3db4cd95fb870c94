"""Surfaces through points, their isolines, and regional flood skew maps from river gauges.

The estimators, `isolines`, `bands` and `flood_frequency` work on arrays, in this process.

>>> model = Spline().fit([(0, 0), (8, 0), (0, 8), (8, 8)], [0, 4, 0, 4])
>>> isolines(model.grid(cell=1), interval=1)["level"].tolist()
[1.0, 2.0, 3.0]

The other functions each run the `skewmap` command of their name in a process of its own, so that
skewmap's GDAL and its settings never reach this one. An input is a path or a pandas table. Every
flag of the command is a keyword, as in `min_years=30` for `--min-years 30`.
"""

import importlib
from typing import TYPE_CHECKING

from ._align import align
from ._commands import apply, basins, contour, draw, fetch, inspect, map, skews, stations, study
from ._messages import NotFittedError, SkewmapError, SkewmapWarning, UsageError
from ._results import Download, MapFolder

# These load NumPy, which would slow every start of the command. So they wait until they are used.
_ENGINE = {
    "Estimator": "_estimator",
    "FloodFrequency": "_floods",
    "InverseDistance": "_methods",
    "Kriging": "_kriging",
    "Linear": "_methods",
    "Natural": "_methods",
    "Nearest": "_methods",
    "Quadrangles": "_methods",
    "Regression": "_methods",
    "Spline": "_methods",
    "bands": "_tracing",
    "flood_frequency": "_floods",
    "isolines": "_tracing",
}

if TYPE_CHECKING:
    from ._estimator import Estimator
    from ._floods import FloodFrequency, flood_frequency
    from ._kriging import Kriging
    from ._methods import InverseDistance, Linear, Natural, Nearest, Quadrangles, Regression, Spline
    from ._tracing import bands, isolines
else:

    def __getattr__(name: str) -> object:
        if name not in _ENGINE:
            raise AttributeError(f"module 'skewmap' has no attribute {name!r}")
        return getattr(importlib.import_module(f".{_ENGINE[name]}", __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_ENGINE})


__all__ = [
    "Download",
    "Estimator",
    "FloodFrequency",
    "InverseDistance",
    "Kriging",
    "Linear",
    "MapFolder",
    "Natural",
    "Nearest",
    "NotFittedError",
    "Quadrangles",
    "Regression",
    "SkewmapError",
    "SkewmapWarning",
    "Spline",
    "UsageError",
    "align",
    "apply",
    "bands",
    "basins",
    "contour",
    "draw",
    "fetch",
    "flood_frequency",
    "inspect",
    "isolines",
    "map",
    "skews",
    "stations",
    "study",
]
