"""One gauge's statistics and floods, from an array of its annual peaks."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _engine
from ._messages import warn
from ._numbers import column, count, number
from ._optional import require

if TYPE_CHECKING:
    from pandas import DataFrame

RETURN_PERIODS = (2, 5, 10, 20, 25, 50, 100, 200, 500, 1000)


@dataclass(frozen=True, eq=False)
class FloodFrequency:
    """Logarithms are to base 10, and flows are in the unit of the peaks.

    years: The number of gauged peaks that were used.
    effective_years: The record length that the skew is worth.
    skew: The station's own.
    skew_mse: Its mean square error.
    weighted_skew: With a regional skew, the one that the floods use.
    mean: Of the logarithms, on the curve of the floods.
    sd: Their standard deviation.
    peaks_left_out: The reason for each, by its year, or by its place in the array if no years were
        given.
    floods: By return period: the `flow`, its `lower` and `upper` limits, the `variance` of its
        logarithm (17C), and the `expected`-probability flood (17B).
    """

    years: int
    effective_years: float
    skew: float
    skew_mse: float
    weighted_skew: float | None
    mean: float
    sd: float
    low_outliers: int
    low_threshold: float | None
    high_outliers: int
    historic_peaks: int
    peaks_left_out: dict[int, str]
    floods: DataFrame


def flood_frequency(
    peaks: ArrayLike,
    years: ArrayLike | None = None,
    codes: Iterable[object] | None = None,
    *,
    at_site: Literal["b17c", "b17b", "moments"] = "b17c",
    regional_skew: float | None = None,
    regional_mse: float | None = None,
    return_periods: ArrayLike = RETURN_PERIODS,
    confidence: float = 0.9,
    min_years: int = 10,
    low_threshold: float | None = None,
    historic_period: float | None = None,
) -> FloodFrequency:
    """Fits log-Pearson III to one gauge by Bulletin 17C or 17B, as `apply` and PeakFQ do.

    A dry year's peak is zero, and NaN marks a year without a record. `years` are the water years,
    which historic peaks need, and `codes` are USGS's. Regulated, urban and dam-failure peaks are
    left out, with a warning. The floods use the station's own skew, or with `regional_skew` and
    `regional_mse` the weighted one. `confidence` is two-sided. `low_threshold` replaces the test
    for low outliers, and `historic_period` is Bulletin 17B's.

    >>> peaks = [310, 420, 380, 950, 510, 290, 640, 470, 1200, 350]  # Synthetic.
    >>> gauge = flood_frequency(peaks, regional_skew=-0.1, regional_mse=0.12)
    >>> round(gauge.skew, 2), round(gauge.weighted_skew, 2)
    (0.89, 0.08)
    >>> gauge.floods.loc[100, ["flow", "lower", "upper"]].round(-1).tolist()
    [1520.0, 1050.0, 3440.0]
    """
    regional = None
    if regional_skew is not None or regional_mse is not None:
        regional = (number("regional_skew", regional_skew), number("regional_mse", regional_mse))
    if historic_period is not None and at_site != "b17b":
        warn('historic_period has no effect unless at_site is "b17b"')
    if low_threshold is not None and at_site == "moments":
        warn("low_threshold has no effect on plain moments")
    periods = column("return_periods", np.atleast_1d(return_periods))
    request = {
        "peaks": column("peaks", peaks).tolist(),
        "years": None if years is None else whole_years(years),
        "codes": None if codes is None else code_texts(codes),
        "at_site": str(at_site),
        "regional": regional,
        "confidence": number("confidence", confidence),
        "min_years": count("min_years", min_years),
        "low_threshold": optional_number("low_threshold", low_threshold),
        "historic_period": optional_number("historic_period", historic_period),
        "return_periods": periods.tolist(),
    }
    answer = _engine.flood_frequency(request)
    left_out = dict(answer.pop("peaks_left_out"))
    if left_out:
        reasons = "; ".join(sorted(set(left_out.values())))
        warn(f"{len(left_out)} of the peaks are left out ({reasons}); see peaks_left_out")
    pandas = require("pandas", "A table of floods")
    index = pandas.Index(
        periods if (periods % 1).any() else periods.astype(int), name="return_period"
    )
    floods = pandas.DataFrame(
        answer.pop("floods"), index, ["flow", "lower", "upper", "variance", "expected"]
    )
    return FloodFrequency(**answer, peaks_left_out=left_out, floods=floods)


def optional_number(name: str, value: object) -> float | None:
    return None if value is None else number(name, value)


def whole_years(given: object) -> list[int]:
    years = column("years", given)
    for peak, year in enumerate(years.tolist()):
        if not (year.is_integer() and abs(year) <= 9999):
            raise ValueError(f"the year of peak {peak} is {year}, and must be a water year")
    return [int(year) for year in years]


def code_texts(codes: Iterable[object]) -> list[str]:
    """pandas reads a column of codes as numbers if it can, and an empty cell as NaN."""
    if isinstance(codes, str) or not isinstance(codes, Iterable):
        raise ValueError(f"codes is {codes!r}; give a text for each peak, or None")
    pandas = require("pandas", "A column of codes")
    return ["" if pandas.isna(code) is True else str(code).removesuffix(".0") for code in codes]
