"""The Python package beside SciPy, both in this process, on synthetic points."""

import functools
import importlib
import os
import subprocess
import sys
import timeit
from collections.abc import Callable

import numpy as np
from harness import ROOT, SIDE, WORK, Array, agree, heading, row, stations
from scipy_side import centres, inverse_distance

PACKAGE = ROOT / "target" / "release" / "python"
IMPORT = (
    "import numpy, time; start = time.perf_counter(); import skewmap; skewmap.Kriging; "
    "print(time.perf_counter() - start)"
)


def compare(work: str, ours: Callable[[], Array], table: Array, places: Array) -> None:
    seconds = min(timeit.repeat(ours, number=1, repeat=3))
    runs = [inverse_distance(table, places) for _ in range(3)]
    theirs = min(own for own, _ in runs)
    difference = agree(work, float(np.abs(np.ravel(ours()) - runs[0][1]).max()), 1e-5)
    row(work, f"{seconds:.3f} s", f"{theirs:.2f} s", f"{theirs / seconds:.1f}x", difference)


def main() -> None:
    build = ["cargo", "build", "--release", "--locked", "--package=skewmap-python"]
    subprocess.run(build, cwd=ROOT, check=True)
    subprocess.run([ROOT / "scripts" / "lay-out-python", "release"], check=True)
    sys.path.insert(0, str(PACKAGE))
    method = importlib.import_module("skewmap").InverseDistance(smooth=None)
    table = np.loadtxt(WORK / stations(10_000), delimiter=",", skiprows=1)
    fit = functools.partial(method.fit, table[:, :2], table[:, 2], table[:, 3])

    heading("From Python, with the fit", "Work", "skewmap", "cKDTree", "Ratio", "Difference")
    places = np.random.default_rng(1).uniform(0, SIDE, (1_000_000, 2))
    compare("1,000,000 scattered places", lambda: fit().predict(places), table, places)
    for side in (1000, 2000):

        def grid(cell: float = SIDE / side) -> Array:
            return np.asarray(fit().grid(cell, extent=(0, 0, SIDE, SIDE)))

        compare(f"{side} by {side} cells", grid, table, centres(side))

    settings = os.environ | {"PYTHONPATH": str(PACKAGE)}
    start = functools.partial(subprocess.check_output, [sys.executable, "-c", IMPORT], env=settings)
    print(f"\nThe import, with the engine: {min(float(start()) for _ in range(3)):.3f} s")
