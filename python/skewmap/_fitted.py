"""A fitted method. It pickles as its stations and parameters, and is solved again when needed."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _engine
from ._numbers import Floats, doubles
from ._places import XY, names_of, places_of
from ._stations import Stations

Method: TypeAlias = Callable[[_engine.Points], _engine.Model]
"""One that can be pickled."""

# More places share their searches better, and take more memory: about 100 bytes each.
PLACES_AT_ONCE = 2**20


@dataclass(eq=False)
class Fitted:
    stations: Stations
    method: Method

    def __post_init__(self) -> None:
        self._model: _engine.Model | None = None
        self._solving = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Fitted, (self.stations, self.method)

    @property
    def model(self) -> _engine.Model:
        with self._solving:
            if self._model is None:
                self._model = self.method(_engine.Points(self.stations))
            return self._model

    def read(self, xy: XY, with_errors: bool) -> list[Floats]:
        """The values, and their errors if they are wanted."""
        terms = self.stations.terms
        places = places_of(xy, names_of(terms))
        answers = [np.full(len(places.x), np.nan) for _ in range(2 if with_errors else 1)]
        for first in range(0, len(places.x), PLACES_AT_ONCE):
            batch = slice(first, first + PLACES_AT_ONCE)
            x, y = doubles(places.x[batch]), doubles(places.y[batch])
            columns = list(places.system.moved_to(self.stations.system, x, y))
            columns += [term.of(doubles(places.covariates[term.name][batch])) for term in terms]
            is_known = np.logical_and.reduce([np.isfinite(own) for own in columns])
            known = slice(None) if is_known.all() else is_known
            x, y, *covariates = (own[known] for own in columns)
            if with_errors:
                found = list(self.model.estimates(x, y, covariates))
            else:
                found = [self.model.predict(x, y, covariates)]
            for answer, values in zip(answers, found, strict=True):
                answer[batch][known] = values
        return [answer.reshape(places.shape) for answer in answers]
