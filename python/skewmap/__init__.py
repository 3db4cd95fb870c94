"""Regional flood skew maps from river gauges.

Each function runs the `skewmap` command of its name in a process of its own, so that skewmap's
GDAL and its settings never reach this one. An input is a path or a pandas table. Every flag of the
command is a keyword, as in `min_years=30` for `--min-years 30`.
"""

from ._commands import apply, contour, draw, fetch, inspect, map, stations, study
from ._messages import SkewmapError, SkewmapWarning, UsageError
from ._results import Download, MapFolder

__all__ = [
    "Download",
    "MapFolder",
    "SkewmapError",
    "SkewmapWarning",
    "UsageError",
    "apply",
    "contour",
    "draw",
    "fetch",
    "inspect",
    "map",
    "stations",
    "study",
]
