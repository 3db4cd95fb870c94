"""pyflwdir's basins in a model: `pyflwdir_side.py MODEL SITES`.

It chooses sites on the rivers, and writes them with their areas. It prints the seconds of its work,
without Numba's compiling. Its basins stay a raster, with no polygons, elevations or slopes.
"""

import sys
import time
from pathlib import Path

import numpy as np
import pyflwdir
import rasterio

SITES = 100


def sites_in(path: str, side: int | None = None) -> list[str]:
    """`side` keeps it to a corner of the model."""
    with rasterio.open(path) as model:
        heights = model.read(1, window=None if side is None else ((0, side), (0, side)))
        streams = pyflwdir.from_dem(heights, transform=model.transform, latlon=False)
    upstream = streams.upstream_area("km2")
    on_rivers = np.flatnonzero(upstream > upstream.max() / 30)
    outlets = np.random.default_rng(1).choice(on_rivers, SITES, replace=False)
    streams.basins(idxs=outlets)
    rows = zip(*streams.xy(outlets), upstream.flat[outlets], strict=True)
    return [f"s{number:03},{x},{y},{km2}" for number, (x, y, km2) in enumerate(rows)]


if __name__ == "__main__":
    sites_in(sys.argv[1], side=100)
    start = time.perf_counter()
    sites = sites_in(sys.argv[1])
    print(time.perf_counter() - start)
    Path(sys.argv[2]).write_text("\n".join(["id,x,y,area_km2", *sites]), encoding="utf-8")
