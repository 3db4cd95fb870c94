"""What several files of tests share."""

from pathlib import Path

import numpy
import pytest
import shapely
from skewmap import InverseDistance, Kriging, Linear, Natural, Nearest, Regression, Spline

ROOT = Path(__file__).resolve().parents[2]
UTM = "EPSG:32613"
FAULT = shapely.LineString([(5.3e5, 3.99e6), (5.6e5, 4.07e6)])
EXTENT = (5.1e5, 4.01e6, 5.9e5, 4.08e6)

# Each estimator, and the keywords that make `skewmap.map` do the same.
METHODS = {
    "smoothed": (InverseDistance(), {}),
    "near": (
        InverseDistance(neighbours=6, power=2, radius="15km", smooth=None),
        {"neighbours": 6, "power": 2, "radius": "15km", "smooth": "none"},
    ),
    "all": (
        InverseDistance(neighbours="all", power=2, smooth="30km"),
        {"neighbours": "all", "power": 2, "smooth": "30km"},
    ),
    "spline": (Spline(), {"method": "spline"}),
    "stiff logarithms": (
        Spline(lambda_=40, transform="log", bounds=(0.5, 4.3)),
        {"method": "spline", "lambda_": 40, "transform": "log", "bounds": (0.5, 4.3)},
    ),
    "kriging": (Kriging(), {"method": "kriging"}),
    "variogram": (
        Kriging(variogram="spherical,range=60km,azimuth=22"),
        {"method": "kriging", "variogram": "spherical,range=60km,azimuth=22"},
    ),
    "linear": (Linear(), {"method": "linear"}),
    "natural": (Natural(), {"method": "natural"}),
    "nearest": (Nearest(), {"method": "nearest"}),
    "mean": (Regression(), {"method": "mean"}),
    "smoothed fault": (InverseDistance(barriers=FAULT), {"barriers": FAULT}),
    "spline fault": (Spline(barriers=[FAULT]), {"method": "spline", "barriers": [FAULT]}),
}
each_method = pytest.mark.parametrize(
    "method", [method for method, _ in METHODS.values()], ids=list(METHODS)
)


def centres(grid):
    return numpy.stack(numpy.meshgrid(grid.x, grid.y), axis=-1)
