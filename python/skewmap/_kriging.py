"""Kriging, and its variogram."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._estimator import Estimator
from ._fitted import Fitted
from ._messages import warn
from ._numbers import Floats, number
from ._places import XY
from ._stations import given_column, stations_of
from ._systems import System

PARTS = ("shape", "smoothness", "nugget", "sill", "range", "azimuth", "ratio")


@dataclass(kw_only=True, eq=False, repr=False)
class Kriging(Estimator):
    """Ordinary kriging, or universal kriging about a trend in the covariates.

    It predicts the true value, so it passes through the points only without a nugget.

    variogram: As "spherical,nugget=0.05,range=900m" or `{"shape": "spherical", "range": 900}`. Its
        parts are shape, smoothness, nugget, sill, range, azimuth and ratio, as in R gstat; those
        left out are estimated. Without one, kriging averages over all the variograms that the data
        allow.
    covariates: Each is NAME, log(NAME) or sqrt(NAME): a table's column, or an array's next after x
        and y.
    crs, transform, log_offset, bounds: As for every `Estimator`.

    >>> xy = [(0, 0), (500, 0), (0, 500), (500, 500)]
    >>> model = Kriging(variogram="exponential,nugget=0,sill=3.2,range=1,ratio=1")
    >>> model.fit(xy, [1, 2, 6, 3]).predict([(250, 250)], return_std=True)
    (array([3.]), array([2.]))
    """

    variogram: str | Mapping[str, Any] | None = None
    covariates: str | Sequence[str] | None = None

    def fit(
        self,
        xy: XY,
        values: ArrayLike | str,
        sample_weight: ArrayLike | str | None = None,
        *,
        error_variance: ArrayLike | str | None = None,
    ) -> Kriging:
        """Estimates the variogram, solves the equations, and returns the estimator.

        Kriging takes no weights. In their place, `error_variance` is the variance of the error
        that each value was measured with.
        """
        if sample_weight is not None:
            warn("sample_weight has no effect on kriging; give each value's error_variance instead")
        stations = stations_of(xy, values, sample_weight, self.get_params())
        given = None if self.variogram is None else parts_of(self.variogram, stations.system)
        errors = None
        if error_variance is not None:
            errors = given_column("error_variance", error_variance, xy)
        fitted = Fitted(stations, methodcaller("kriging", given, errors, []))
        # From a pickle it is then solved without the search.
        fitted.method = methodcaller("kriging", given, errors, fitted.model.variograms())
        return self._keep(fitted)

    @property
    def variogram_(self) -> dict[str, Any]:
        """The variogram that was fitted, or the likeliest. `variogram` takes it as it is."""
        _, parts = max(self._fit.model.variograms(), key=lambda weighed: weighed[0])
        if parts["range"] is not None:
            parts["range"] = self._fit.stations.system.length_of(parts["range"])
        return {name: value for name, value in parts.items() if value is not None}

    @property
    def coefficients_(self) -> Floats:
        """The trend's constant, and then one for each covariate."""
        return np.array(self._fit.model.coefficients())


def parts_of(variogram: object, system: System) -> dict[str, Any]:
    """All of them, as the engine takes them."""
    given = parsed(variogram) if isinstance(variogram, str) else variogram
    if not isinstance(given, Mapping) or not set(given) <= set(PARTS):
        raise ValueError(f"the variogram is {variogram!r}; its parts are {', '.join(PARTS)}")
    parts: dict[str, Any] = dict.fromkeys(PARTS)
    for name, value in given.items():
        if value is None:
            continue
        if name == "shape":
            parts[name] = str(value).lower()
        elif name == "range":
            parts[name] = system.km("the variogram's range", value)
        else:
            parts[name] = number(f"the variogram's {name}", value)
    return parts


def parsed(text: str) -> dict[str, object]:
    parts: dict[str, object] = {}
    for entry in text.split(","):
        name, _, value = (word.strip() for word in entry.rpartition("="))
        name = name.lower() or "shape"
        if name in parts:
            raise ValueError(f"the variogram {text!r} gives its {name} twice")
        try:
            parts[name] = float(value)
        except ValueError:
            parts[name] = value
    return parts
