"""Gathers what an estimator is fitted to."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._messages import warn
from ._numbers import Floats, column, doubles, number
from ._places import XY, Term, column_of, names_of, places_of, terms_of
from ._shapes import Line, lines_of
from ._systems import System


@dataclass
class Stations:
    """`_engine.Points` is made from it. Its arrays are copies, which the user cannot change."""

    x: Floats
    y: Floats
    system: System
    values: Floats
    name: str
    """That of the values."""
    weights: Floats | None
    terms: list[Term]
    covariates: list[Floats]
    """The values of each term."""
    barriers: list[Line]
    log_offset: float | None
    bounds: tuple[float, float] | None

    @property
    def km_per_unit(self) -> float | None:
        return self.system.km_per_unit


def stations_of(xy: XY, values: object, weights: object, keywords: Mapping[str, Any]) -> Stations:
    """`keywords` are the estimator's."""
    terms = terms_of(keywords.get("covariates"))
    places = places_of(xy, names_of(terms))
    if len(places.shape) != 1:
        raise ValueError("xy must have two dimensions, with a row for each place")
    system = places.system if keywords["crs"] is None else System.of(keywords["crs"])
    if places.is_named_as_degrees and system.wkt is None:
        warn('longitudes and latitudes are taken as a plain plane; give crs="EPSG:4326"')
    x, y = places.system.moved_to(system, doubles(places.x).copy(), doubles(places.y).copy())
    name = values if isinstance(values, str) else getattr(values, "name", None)
    stations = Stations(
        x=x,
        y=y,
        system=system.magnified_for(x, y),
        values=given_column("values", values, xy),
        name=name if isinstance(name, str) else "value",
        weights=None if weights is None else given_column("sample_weight", weights, xy),
        terms=terms,
        covariates=[term.of(doubles(places.covariates[term.name])).copy() for term in terms],
        barriers=lines_of(keywords.get("barriers"), system),
        log_offset=log_offset_of(keywords["transform"], keywords["log_offset"]),
        bounds=bounds_of(keywords["bounds"]),
    )
    check_known("x", x)
    check_known("y", y)
    check_known("value", stations.values)
    for term, own in zip(terms, stations.covariates, strict=True):
        check_known(f"{term.function}({term.name})" if term.function else term.name, own)
    check_barriers_are_near(stations)
    return stations


def given_column(name: str, given: object, table: XY) -> Floats:
    """A copy of an array, or of the table's column of that name."""
    return column(name, column_of(table, given) if isinstance(given, str) else given).copy()


def check_known(name: str, values: Floats) -> None:
    unknown = np.flatnonzero(~np.isfinite(values))
    if len(unknown):
        raise ValueError(
            f"the {name} of point {unknown[0]} is NaN, masked or infinite ({len(unknown)} in all); "
            "leave such points out"
        )


def check_barriers_are_near(stations: Stations) -> None:
    """Shapes in degrees among points in metres would otherwise have no effect, in silence."""
    if not stations.barriers or len(stations.x) < 2 or stations.system.is_geographic:
        return
    reach = max(np.ptp(stations.x), np.ptp(stations.y))
    vertices = np.concatenate(stations.barriers, axis=1)
    for own, points in zip(vertices, (stations.x, stations.y), strict=True):
        if own.max() < points.min() - reach or own.min() > points.max() + reach:
            raise ValueError("the barriers lie nowhere near the points; give them in one system")


def log_offset_of(transform: object, offset: object) -> float | None:
    if transform == "log":
        return 0.0 if offset is None else number("log_offset", offset)
    if transform is not None:
        raise ValueError(f'transform is {transform!r}, and must be "log" or None')
    if offset is not None:
        raise ValueError('log_offset needs transform="log"')
    return None


def bounds_of(bounds: Any) -> tuple[float, float] | None:  # noqa: ANN401
    if bounds is None:
        return None
    if np.shape(bounds) != (2,):
        raise ValueError(f"bounds is {bounds!r}, and must be a pair, as in (0, 100) or (0, None)")
    lower, upper = bounds
    return (
        -math.inf if lower is None else number("the lower bound", lower),
        math.inf if upper is None else number("the upper bound", upper),
    )
