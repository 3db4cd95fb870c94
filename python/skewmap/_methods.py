"""The methods other than kriging. Their keywords are the flags of `skewmap map`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from operator import methodcaller
from typing import Literal

import numpy as np

from ._estimator import Estimator
from ._fitted import Method
from ._numbers import Floats, count, number
from ._shapes import Shapes
from ._systems import Length, System

# The engine takes no longer radius, and none would reach more points.
LONGEST_RADIUS_KM = 1e6


@dataclass(kw_only=True, eq=False, repr=False)
class InverseDistance(Estimator):
    """The mean of a place's neighbours, each weighted by a power of its nearness.

    Like the command it smooths by default, which suits noisy values. With `smooth=None` it passes
    through the points. With `power=0` and a `radius` it is the command's `radius-mean`.

    neighbours: How many of the nearest points count.
    radius: How far a point counts. A place with none that near gets NaN.
    power: The power of distance that a weight falls with, from 0 to 16.
    smooth: The length of the waves that keep half their height; "auto" is four times the spacing.
    barriers: Lines, or the edges of polygons, that influence does not cross.
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> model = InverseDistance(neighbours=2, power=2, smooth=None)
    >>> model.fit([(1, 0), (0, 2), (50, 50)], [10, 20, 99]).predict([(0, 0)])
    array([12.])
    """

    neighbours: int | Literal["all"] | None = 20
    radius: Length | None = None
    power: float = 1
    smooth: Length | None = "auto"
    barriers: Shapes | None = None

    def _method(self, system: System) -> Method:
        takes_all = self.neighbours is None or self.neighbours == "all"
        neighbours = None if takes_all else count("neighbours", self.neighbours)
        radius_km = None
        if self.radius is not None:
            radius_km = min(system.km("radius", self.radius), LONGEST_RADIUS_KM)
        power = number("power", self.power)
        smooth = system.smoothing(self.smooth)
        return methodcaller("inverse_distance", neighbours, radius_km, power, smooth)


@dataclass(kw_only=True, eq=False, repr=False)
class Spline(Estimator):
    """The thin-plate spline: the surface that bends least for its closeness to the values.

    Beyond the points it runs on as a plane.

    lambda_: The stiffness, for distances in km. Zero passes through every point, and "gcv" leaves
        it to generalised cross-validation.
    barriers: Lines, or the edges of polygons, along which the plate is slit.
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> xy = [(0, 0), (4, 0), (0, 4), (4, 4), (1, 3)]
    >>> Spline().fit(xy, [x + 2 * y for x, y in xy]).predict([(10, 1)])
    array([12.])
    """

    lambda_: float | Literal["gcv"] = "gcv"
    barriers: Shapes | None = None

    @property
    def stiffness_(self) -> float:
        """The `lambda_` that was used."""
        return (self._fit.model.stiffness() or 0) / self._fit.stations.system.magnification**2

    def _method(self, system: System) -> Method:
        if self.lambda_ == "gcv":
            return methodcaller("spline", None)
        stiffness = number("lambda_", self.lambda_)
        if stiffness < 0:
            raise ValueError(f'lambda_ is {self.lambda_}, and must be zero or more, or "gcv"')
        # The bending energy goes as the square of the unit of length.
        return methodcaller("spline", stiffness * system.magnification**2)


@dataclass(kw_only=True, eq=False, repr=False)
class Linear(Estimator):
    """A plane on each Delaunay triangle. Outside the points' hull it gives NaN.

    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> Linear().fit([(0, 0), (4, 0), (0, 4)], [0, 4, 8]).predict([(1, 1), (5, 5)])
    array([ 3., nan])
    """

    def _method(self, system: System) -> Method:
        return methodcaller("linear")


@dataclass(kw_only=True, eq=False, repr=False)
class Natural(Estimator):
    """Sibson's natural neighbours, smooth between the points. Outside their hull it gives NaN.

    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> Natural().fit([(0, 0), (4, 0), (0, 4), (4, 4)], [0, 0, 0, 8]).predict([(2, 2)])
    array([2.])
    """

    def _method(self, system: System) -> Method:
        return methodcaller("natural")


@dataclass(kw_only=True, eq=False, repr=False)
class Nearest(Estimator):
    """The nearest point's value, which gives Thiessen cells.

    barriers: Lines, or the edges of polygons, that distances are measured around.
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> wall = [(1, -9), (1, 9)]
    >>> Nearest(barriers=[wall]).fit([(0, 0), (8, 0)], [5, 7]).predict([(2, 0)])
    array([7.])
    """

    barriers: Shapes | None = None

    def _method(self, system: System) -> Method:
        return methodcaller("nearest")


@dataclass(kw_only=True, eq=False, repr=False)
class Regression(Estimator):
    """Least squares on the covariates, by any weights. Without covariates it is the mean.

    covariates: Each is NAME, log(NAME) or sqrt(NAME): a table's column, or an array's next after x
        and y.
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> rows = [(0, 0, 10), (1, 0, 100), (0, 1, 1000)]
    >>> Regression(covariates=["log(area)"]).fit(rows, [3, 5, 7]).coefficients_
    array([1., 2.])
    """

    covariates: str | Sequence[str] | None = None

    @property
    def coefficients_(self) -> Floats:
        """The constant, and then one for each covariate."""
        return np.array(self._fit.model.coefficients())

    def _method(self, system: System) -> Method:
        return methodcaller("regression")


@dataclass(kw_only=True, eq=False, repr=False)
class Quadrangles(Estimator):
    """The mean of the points in each one-degree quadrangle, as on Plate I of Bulletin 17B.

    smooth: The length of the waves that keep half their height, or "auto".
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> model = Quadrangles(crs="EPSG:4326").fit([(7.1, 46.2), (7.8, 46.9)], [1, 2])
    >>> model.predict([(7.5, 46.5), (8.5, 46.5)])
    array([1.5, nan])
    """

    smooth: Length | None = None

    def _method(self, system: System) -> Method:
        if not system.is_geographic:
            raise ValueError('quadrangles need longitudes and latitudes; give crs="EPSG:4326"')
        return methodcaller("quadrangles", system.smoothing(self.smooth))
