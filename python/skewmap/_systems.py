"""Coordinate systems, and lengths in them."""

from __future__ import annotations

import dataclasses
import math
import re
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ._numbers import Floats, doubles, number
from ._optional import require

Length: TypeAlias = float | str
"""A number in the coordinates' own unit, or text with a unit, such as "5km"."""

# Along a meridian, on the engine's sphere.
METRES_PER_DEGREE = math.radians(6_371_008.8)
METRES = {"km": 1000.0, "m": 1.0, "mm": 0.001, "mi": 1609.344, "ft": 0.3048}
DEGREES = {"deg": 1.0, "min": 1 / 60, "sec": 1 / 3600}
LENGTH = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*([a-z]*)\s*")
# Written out, so that longitudes and latitudes need no pyproj.
WGS84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],'
    'AXIS["Latitude",NORTH],AXIS["Longitude",EAST],AUTHORITY["EPSG","4326"]]'
)


@dataclass(frozen=True)
class System:
    """By default a plain plane, whose unit is taken as a metre."""

    wkt: str | None = None
    is_geographic: bool = False
    metres_per_unit: float = 1.0
    magnification: float = 1.0
    """The engine's lengths over the true ones."""

    @staticmethod
    def of(crs: object) -> System:
        """From anything that pyproj takes."""
        if crs is None:
            return System()
        if isinstance(crs, int | str) and str(crs).upper() in ("4326", "EPSG:4326", WGS84.upper()):
            return System(WGS84, True, METRES_PER_DEGREE)
        pyproj = require("pyproj", "A coordinate system other than EPSG:4326")
        try:
            known = pyproj.CRS.from_user_input(crs)
        except pyproj.exceptions.CRSError as error:
            raise ValueError(f'the crs is unknown; give one such as "EPSG:5070": {error}') from None
        unit = known.axis_info[0].unit_conversion_factor
        if known.is_geographic and math.isclose(unit, math.radians(1)):
            return System(known.to_wkt(), True, METRES_PER_DEGREE)
        if not (known.is_projected or known.is_engineering):
            raise ValueError(f"{known.name} is neither projected nor in degrees; give another crs")
        return System(known.to_wkt(), False, unit)

    def magnified_for(self, x: Floats, y: Floats) -> System:
        """The engine takes places a millimetre apart as one. Plain coordinates may have any unit,
        so they are magnified until they span 1,000 km. A power of two changes no digit."""
        if self.wkt is not None or not len(x) or not np.isfinite([x, y]).all():
            return self
        span = float(max(np.ptp(x), np.ptp(y)))
        if span == 0:
            return self
        farthest = float(max(np.abs(x).max(), np.abs(y).max()))
        factor = min(2e6 / span, 1e10 / farthest, 1e9)
        return dataclasses.replace(self, magnification=2.0 ** max(0, math.floor(math.log2(factor))))

    @property
    def km_per_unit(self) -> float | None:
        """For the engine, which knows the size of a degree itself."""
        return None if self.is_geographic else self.metres_per_unit / 1000 * self.magnification

    def units(self, name: str, length: object) -> float:
        """In the coordinates' own unit."""
        size, unit = split_length(name, length)
        if unit in DEGREES:
            return size * DEGREES[unit] * (METRES_PER_DEGREE / self.metres_per_unit)
        # On a grid in US survey feet, "ft" means those.
        if not unit or math.isclose(METRES[unit], self.metres_per_unit, rel_tol=1e-5):
            return size
        return size * METRES[unit] / self.metres_per_unit

    def km(self, name: str, length: object) -> float:
        """A distance on the ground, for the engine."""
        if self.is_geographic and not split_length(name, length)[1]:
            raise ValueError(
                f'{name} is {length!r}; among degrees a distance needs its unit, as in "150km"'
            )
        return self.units(name, length) * self.metres_per_unit / 1000 * self.magnification

    def length_of(self, km: float) -> Length:
        """The reverse of `km`."""
        return f"{km}km" if self.km_per_unit is None else km / self.km_per_unit

    def smoothing(self, smooth: object) -> float | str | None:
        if smooth is None or (isinstance(smooth, str) and smooth in ("none", "auto")):
            return "auto" if smooth == "auto" else None
        return self.km("smooth", smooth)

    def matches(self, other: System) -> bool:
        """Plain coordinates are taken to be in any system that they meet."""
        if self.wkt is None or other.wkt is None or self.wkt == other.wkt:
            return True
        pyproj = require("pyproj", "Comparing two coordinate systems")
        return bool(pyproj.CRS(self.wkt).equals(other.wkt, ignore_axis_order=True))

    def moved_to(self, other: System, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        if self.matches(other):
            return x, y
        pyproj = require("pyproj", "Moving places to another coordinate system")
        way: Any = pyproj.Transformer.from_crs(self.wkt, other.wkt, always_xy=True)
        x, y = way.transform(x, y)
        return doubles(x), doubles(y)


def split_length(name: str, length: object) -> tuple[float, str]:
    """Its number, and its unit or an empty text."""
    size, unit = math.nan, ""
    if not isinstance(length, str):
        size = number(name, length)
    elif (found := LENGTH.fullmatch(length.lower())) and found[2] in ("", *METRES, *DEGREES):
        size, unit = float(found[1]), found[2]
    if not 0 < size < math.inf:
        raise ValueError(
            f"{name} is {length!r}, and must be a length above zero: a number in the coordinates' "
            f'own unit, or text such as "5km" with one of {", ".join([*METRES, *DEGREES])}'
        )
    return size, unit
