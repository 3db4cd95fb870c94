"""The compiled engine, from crates/python. Lengths are in km."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from ._cells import Cells
from ._gridding import Content
from ._numbers import Floats
from ._stations import Stations
from ._tracing import Tracing

__all__ = ["Model", "Points", "bands", "flood_frequency", "isolines"]

@type_check_only
class Traced(TypedDict):
    levels: list[list[float]]
    vertices: Floats
    offsets: list[list[int]]

@final
class Points:
    def __new__(cls, stations: Stations) -> Points: ...
    def inverse_distance(
        self,
        neighbours: int | None,
        radius_km: float | None,
        power: float,
        smooth: float | str | None,
    ) -> Model: ...
    def spline(self, stiffness: float | None) -> Model: ...
    def kriging(
        self,
        variogram: Mapping[str, Any] | None,
        error_variances: Floats | None,
        averaged: Sequence[tuple[float, Mapping[str, Any]]],
    ) -> Model: ...
    def linear(self) -> Model: ...
    def natural(self) -> Model: ...
    def nearest(self) -> Model: ...
    def regression(self) -> Model: ...
    def quadrangles(self, smooth: float | str | None) -> Model: ...

@final
class Model:
    def predict(self, x: Floats, y: Floats, covariates: Sequence[Floats]) -> Floats: ...
    def estimates(
        self, x: Floats, y: Floats, covariates: Sequence[Floats]
    ) -> tuple[Floats, Floats]: ...
    def leave_one_out(self) -> Floats: ...
    def grid(
        self,
        cells: Cells,
        window: tuple[tuple[int, int], tuple[int, int]],
        content: Content,
        covariates: Sequence[Floats],
    ) -> NDArray[np.float32]: ...
    def variograms(self) -> list[tuple[float, dict[str, Any]]]: ...
    def stiffness(self) -> float | None: ...
    def coefficients(self) -> list[float]: ...

def isolines(tracing: Tracing) -> Traced: ...
def bands(tracing: Tracing) -> Traced: ...
def flood_frequency(request: Mapping[str, object]) -> dict[str, Any]: ...
