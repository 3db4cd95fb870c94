"""The Python peers, each in a process of its own. Prints seconds, and writes theirs.f32."""

import sys
import time

import contourpy
import numpy as np
from harness import SIDE, Array
from pykrige.ok import OrdinaryKriging
from scipy.interpolate import RBFInterpolator
from scipy.spatial import cKDTree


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


def trace(grid: Array) -> tuple[float, Array]:
    """The better of one thread and all of them. Returns the number of vertices too."""
    levels = np.arange(np.ceil(grid.min() * 10), np.floor(grid.max() * 10) + 1) / 10
    times, vertices = [], 0
    for name, chunks in (("threaded", 4), ("serial", 1)) * 2:
        start = time.perf_counter()
        tracer = contourpy.contour_generator(
            z=grid, name=name, line_type="ChunkCombinedOffset", chunk_count=chunks
        )
        lines = tracer.multi_lines(levels)
        times.append(time.perf_counter() - start)
        vertices = sum(len(points) for level in lines for points in level[0] if points is not None)
    return min(times), np.array([float(vertices)])


def main() -> None:
    task, source, side, *more = sys.argv[1:]
    if task == "trace":
        seconds, values = trace(np.fromfile(source, "<f4").astype(float).reshape(int(side), -1))
    elif task == "idw":
        table = np.loadtxt(source, delimiter=",", skiprows=1)
        seconds, values = inverse_distance(table, centres(int(side)))
    elif task == "krige":
        table = np.loadtxt(source, delimiter=",", skiprows=1)
        seconds, values = krige(table, int(side), *map(float, more))
    else:
        table = np.loadtxt(source, delimiter=",", skiprows=1)
        seconds, values = spline(table, int(side), float(more[0]), int(more[1]))
    values.astype("<f4").tofile("theirs.f32")
    print(seconds)


if __name__ == "__main__":
    main()
