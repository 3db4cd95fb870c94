"""Checks the numbers and arrays that users give."""

from __future__ import annotations

import math
import numbers
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._kinds import is_instance

Floats: TypeAlias = NDArray[np.float64]


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or math.isnan(value):
        raise ValueError(f"{name} is {value!r}, and must be a number")
    return float(value)


def count(name: str, value: object) -> int:
    found = number(name, value)
    if not (found.is_integer() and 1 <= found <= 1e15):
        raise ValueError(f"{name} is {value!r}, and must be a whole number from 1 up")
    return int(found)


def real_array(name: str, given: Any) -> NDArray[Any]:  # noqa: ANN401
    """An array of real numbers is not copied, whatever its type. What is masked becomes NaN."""
    if np.ma.is_masked(given):
        return np.where(np.ma.getmaskarray(given), np.nan, real_array(name, given.data))
    try:
        array = np.asarray(given)
        if array.dtype == object:
            if is_instance(given, "pandas", "Series"):
                array = given.to_numpy(dtype=object, na_value=np.nan)
            return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        raise ValueError(f"{name} must hold real numbers, and its type is {array.dtype}")
    return array


def doubles(array: NDArray[Any]) -> Floats:
    """As the engine reads them: with any stride, but aligned and in this machine's byte order."""
    return np.require(array, np.float64, ["ALIGNED", "ENSUREARRAY"])


def column(name: str, given: object) -> Floats:
    array = real_array(name, given)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise ValueError(f"{name} has the shape {array.shape}, and must have one dimension")
    return doubles(array)
