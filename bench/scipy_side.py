"""The Python peers, each in a process of its own. Prints seconds, and writes theirs.f32."""

import sys
import time

import contourpy
import ferreus_rbf
import numpy as np
from ferreus_rbf.interpolant_config import InterpolantSettings, RBFKernelType
from harness import SIDE, Array
from pykrige.ok import OrdinaryKriging
from scipy.interpolate import RBFInterpolator
from scipy.linalg import cholesky, solve_triangular
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist


def centres(side: int) -> Array:
    along = (np.arange(side) + 0.5) * SIDE / side
    return np.stack(np.meshgrid(along, along[::-1]), axis=-1).reshape(-1, 2)


def inverse_distance(table: Array, nodes: Array) -> tuple[float, Array]:
    weights = table[:, 3].copy()
    products = weights * table[:, 2]
    start = time.perf_counter()
    tree, parts = cKDTree(table[:, :2]), []
    # Chunks that fit the cache are faster than one query.
    for chunk in np.array_split(nodes, 64):
        distances, nearest = tree.query(chunk, k=20, workers=-1)
        np.reciprocal(distances, out=distances)
        above, below = (np.einsum("ij,ij->i", distances, of[nearest]) for of in (products, weights))
        parts.append(above / below)
    return time.perf_counter() - start, np.concatenate(parts)


def spline(table: Array, side: int, stiffness: float, step: int) -> tuple[float, Array]:
    """Every `step`-th cell, with the time scaled to all."""
    fit = RBFInterpolator(table[:, :2] / 1000, table[:, 2], smoothing=stiffness / table[:, 3])
    nodes = centres(side)[::step] / 1000
    start = time.perf_counter()
    values = fit(nodes)
    return (time.perf_counter() - start) * step, values


def multipole_spline(table: Array, side: int, stiffness: float) -> tuple[float, Array]:
    """ferreus-rbf takes no weights. Only its time for the cells counts."""
    settings = InterpolantSettings(RBFKernelType.ThinPlateSpline, nugget=stiffness)
    fit = ferreus_rbf.RBFInterpolator(table[:, :2] / 1000, table[:, 2].copy(), settings)
    nodes = centres(side) / 1000
    start = time.perf_counter()
    values = fit.evaluate(nodes)
    return time.perf_counter() - start, np.ravel(values)


def krige_by_cholesky(
    table: Array, side: int, sill: float, range_m: float, nugget: float
) -> tuple[float, Array]:
    """As `krige`, with one factor and a triangular solve for each chunk of cells."""
    start = time.perf_counter()
    places = table[:, :2] / range_m
    covariance = sill * np.exp(-cdist(places, places)) + nugget * np.eye(len(places))
    factor = cholesky(covariance, lower=True)
    ones = solve_triangular(factor, np.ones(len(places)), lower=True)
    values = solve_triangular(factor, table[:, 2], lower=True)
    mean = ones @ values / (ones @ ones)
    factor /= sill
    estimates, variances = [], []
    for chunk in np.array_split(centres(side) / range_m, 125):
        field = cdist(chunk, places).T
        np.exp(np.negative(field, out=field), out=field)
        field = solve_triangular(factor, field, lower=True, overwrite_b=True, check_finite=False)
        # NumPy's own BLAS would wake a second set of threads, so the sums go through einsum.
        estimates.append(mean + np.einsum("i,ij->j", values - mean * ones, field))
        trend = (1 - np.einsum("i,ij->j", ones, field)) ** 2 / np.sum(ones**2)
        variances.append(sill + nugget - np.einsum("ij,ij->j", field, field) + trend)
    return time.perf_counter() - start, np.concatenate(estimates + variances)


def krige(
    table: Array, side: int, sill: float, range_m: float, nugget: float
) -> tuple[float, Array]:
    """The estimates and then their variances, under a variogram that is given."""
    start = time.perf_counter()
    # PyKrige's range is where the correlation has fallen to 1 / e³.
    model = {"psill": sill, "range": 3 * range_m, "nugget": nugget}
    fit = OrdinaryKriging(*table[:, :3].T, "exponential", model)
    parts = [fit.execute("points", *chunk.T) for chunk in np.array_split(centres(side), 100)]
    return time.perf_counter() - start, np.concatenate(parts, axis=1).ravel()


def trace(grid: Array, name: str) -> tuple[float, Array]:
    """The best of several sizes of chunk. Returns the number of vertices too."""
    levels = np.arange(np.ceil(grid.min() * 10), np.floor(grid.max() * 10) + 1) / 10
    times, vertices = [], 0
    for chunks in (32, 16, 8, 4, 2) * 2:
        start = time.perf_counter()
        tracer = contourpy.contour_generator(
            z=grid, name=name, line_type="ChunkCombinedOffset", chunk_count=chunks
        )
        lines = tracer.multi_lines(levels)
        times.append(time.perf_counter() - start)
        vertices = sum(len(points) for level in lines for points in level[0] if points is not None)
    return min(times), np.array([float(vertices)])


def on_stations(task: str, table: Array, side: int, numbers: list[float]) -> tuple[float, Array]:
    if task == "idw":
        return inverse_distance(table, centres(side))
    if task == "krige":
        return krige(table, side, *numbers)
    if task == "cholesky":
        return krige_by_cholesky(table, side, *numbers)
    if task == "multipole":
        return multipole_spline(table, side, *numbers)
    return spline(table, side, numbers[0], int(numbers[1]))


def main() -> None:
    task, source, side, *more = sys.argv[1:]
    if task == "trace":
        grid = np.fromfile(source, "<f4").astype(float).reshape(int(side), -1)
        seconds, values = trace(grid, *more)
    else:
        table = np.loadtxt(source, delimiter=",", skiprows=1)
        seconds, values = on_stations(task, table, int(side), list(map(float, more)))
    values.astype("<f4").tofile("theirs.f32")
    print(seconds)


if __name__ == "__main__":
    main()
