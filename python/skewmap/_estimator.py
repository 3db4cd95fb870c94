"""What every method shares: scikit-learn's conventions, and the ways to read a fitted surface."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from ._cells import Cells, arranged_like, extent_about, extent_of
from ._fitted import Fitted, Method
from ._gridding import Chunks, Content, Gridding, covariates_of
from ._messages import NotFittedError
from ._numbers import Floats, number
from ._optional import require
from ._places import XY, names_of
from ._shapes import Shapes, polygons_of
from ._stations import given_column, stations_of
from ._systems import Length, System

if TYPE_CHECKING:
    from xarray import DataArray

Own = TypeVar("Own", bound="Estimator")


@dataclass(kw_only=True, eq=False, repr=False)
class Estimator:
    """A method of making a surface through points. Its keywords are checked by `fit`.

    crs: The system that the model works in, as in "EPSG:4326". Arrays are taken to be in it, and a
        GeoDataFrame is moved into it. By default it is the GeoDataFrame's own, or a plain plane.
    transform: With "log", the logarithms are fitted, and the estimates are medians.
    log_offset: Is added before the logarithm is taken, so that zeros can be mapped.
    bounds: The least and the greatest estimate.
    """

    crs: Any = None
    transform: Literal["log"] | None = None
    log_offset: float | None = None
    bounds: tuple[float | None, float | None] | None = None

    _estimator_type: ClassVar[str] = "regressor"

    def fit(
        self: Own, xy: XY, values: ArrayLike | str, sample_weight: ArrayLike | str | None = None
    ) -> Own:
        """Fits the method to a value at each place, and returns the estimator.

        `xy` is an array with a row of x and y for each place, or a table. With a table, `values`
        and `sample_weight` may name its columns. A weight is best 1 over its value's variance.

        >>> model = InverseDistance(smooth=None).fit([(0, 0), (4, 0)], [10, 30], [3, 1])
        >>> model.predict([(2, 0)])
        array([15.])
        """
        stations = stations_of(xy, values, sample_weight, self.get_params())
        return self._keep(Fitted(stations, self._method(stations.system)))

    @overload
    def predict(self, xy: XY, return_std: Literal[False] = False) -> Floats: ...
    @overload
    def predict(self, xy: XY, return_std: Literal[True]) -> tuple[Floats, Floats]: ...
    def predict(self, xy: XY, return_std: bool = False) -> Floats | tuple[Floats, Floats]:
        """The estimate at each place, and with `return_std` also its standard error.

        It is NaN where there is none, and where a coordinate or a covariate is NaN.

        >>> model = InverseDistance(radius=5, smooth=None).fit([(0, 0), (4, 0)], [10, 30])
        >>> model.predict([(1, 0), (50, 0)], return_std=True)
        (array([15., nan]), array([20., nan]))
        """
        values, *errors = self._fit.read(xy, return_std)
        return (values, errors[0]) if return_std else values

    def leave_one_out(self) -> Floats:
        """Each point predicted from the others, in the order that `fit` was given them.

        The parameters are those of the whole fit. It is NaN where the others give no estimate.

        >>> Nearest().fit([(3, 0), (0, 0), (1, 0)], [30, 0, 10]).leave_one_out()
        array([10., 10.,  0.])
        """
        return self._fit.model.leave_one_out()

    def score(
        self, xy: XY, values: ArrayLike | str, sample_weight: ArrayLike | str | None = None
    ) -> float:
        """R², the share of the values' variance that the estimates explain.

        A place without an estimate counts as if it got the mean of the fitted values.
        """
        predicted = self.predict(xy)
        predicted[np.isnan(predicted)] = self._fit.stations.values.mean()
        actual = given_column("values", values, xy)
        if actual.shape != predicted.shape:
            raise ValueError(f"there are {predicted.size} places but {actual.size} values")
        weights = None if sample_weight is None else given_column("weights", sample_weight, xy)
        missed = np.average((actual - predicted) ** 2, weights=weights)
        spread = np.average((actual - np.average(actual, weights=weights)) ** 2, weights=weights)
        return float(missed == 0) if spread == 0 else float(1 - missed / spread)

    def grid(
        self,
        cell: Length | None = None,
        *,
        extent: Sequence[float] | None = None,
        like: DataArray | None = None,
        boundary: Shapes | None = None,
        covariate_raster: Mapping[str, DataArray | ArrayLike] | None = None,
        std_error: bool = False,
        exceed: float | None = None,
        chunks: Chunks | None = None,
    ) -> DataArray:
        """The estimates at the centres of cells, in single precision, with the north first.

        `cell` is their side; by default there are about 500 along the longer side. `extent` is
        west, south, east and north; by default the boundary's, or else the points'. In place of
        both, `like` gives the cells of another array. Cells that `boundary` does not touch are NaN.
        `covariate_raster` has an array for each covariate.

        With `std_error`, the cells hold the standard error instead; with `exceed`, the chance of
        a true value above that. With `chunks`, the grid is a lazy Dask array.

        >>> model = InverseDistance(smooth=None).fit([(0.5, 0.5), (2.5, 0.5)], [1, 3])
        >>> model.grid(cell=1, extent=(0, 0, 3, 1)).values
        array([[1., 2., 3.]], dtype=float32)
        """
        fitted = self._fit
        stations = fitted.stations
        system = stations.system
        require("xarray", "A grid")
        if std_error and exceed is not None:
            raise ValueError("a grid holds either std_error or exceed; ask for one at a time")
        polygons = polygons_of(boundary, system)
        if like is not None:
            if cell is not None or extent is not None:
                raise ValueError("like sets the cell and the extent; give it or them")
            cells = Cells.like(like, system)
        elif extent is not None:
            cells = Cells.covering(extent_of(extent, system), cell, system)
        else:
            x, y = stations.x, stations.y
            if polygons is not None:
                x, y = np.concatenate([polygon[0] for polygon in polygons], axis=1)
            cells = Cells.covering(extent_about(x, y, system), cell, system)

        threshold = None if exceed is None else number("exceed", exceed)
        content = Content(bool(std_error), threshold, polygons)
        gridding = Gridding(
            fitted, cells, content, covariates_of(covariate_raster, stations, cells)
        )
        values = gridding.whole() if chunks is None else gridding.lazy(chunks)
        name = "std_error" if std_error else stations.name if exceed is None else "exceedance"
        array: DataArray = cells.data_array(values, name, system)
        return array if like is None else arranged_like(array, like)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The keywords, by name."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def set_params(self: Own, **params: object) -> Own:
        """Changes some keywords for the next `fit`, and returns the estimator."""
        known = self.get_params()
        for name, value in params.items():
            if name not in known:
                raise ValueError(f"{type(self).__name__} has no {name}; it has {', '.join(known)}")
            setattr(self, name, value)
        return self

    def __repr__(self) -> str:
        defaults = type(self)().get_params()
        shown = {name: repr(value) for name, value in self.get_params().items()}
        given = [f"{name}={text}" for name, text in shown.items() if text != repr(defaults[name])]
        return f"{type(self).__name__}({', '.join(given)})"

    def __sklearn_is_fitted__(self) -> bool:
        return "_fitted" in vars(self)

    def __sklearn_tags__(self) -> object:
        # Only scikit-learn calls this, so it is there.
        utils = require("sklearn.utils", "This method")
        tags = utils.Tags(self._estimator_type, utils.TargetTags(required=True))
        tags.regressor_tags = utils.RegressorTags()
        return tags

    def _method(self, system: System) -> Method:
        raise NotImplementedError("Estimator is only the base of the methods, such as Spline")

    @property
    def _fit(self) -> Fitted:
        if not self.__sklearn_is_fitted__():
            raise NotFittedError(f"this {type(self).__name__} is not fitted yet; call fit first")
        return self._fitted

    def _keep(self: Own, fitted: Fitted) -> Own:
        """Solves it first, so that a failed fit leaves the earlier one."""
        _ = fitted.model
        self._fitted: Fitted = fitted
        self.n_features_in_ = 2 + len(names_of(fitted.stations.terms))
        return self
