"""Basins from a synthetic model of the terrain, beside pyflwdir."""

import geopandas
import numpy as np
import rasterio
from harness import ROOT, WORK, agree, heading, row, run_self_timed, shown, skewmap
from numpy.typing import NDArray
from scipy import ndimage

CELL = 30.0
PYFLWDIR = f"'{ROOT}/target/pyflwdir/bin/python' '{ROOT}/bench/pyflwdir_side.py'"


def heights(side: int) -> NDArray[np.float32]:
    """Hills of every size, in a trough that falls to the south. It has more pits than real land."""
    rng = np.random.default_rng(side)
    land = np.zeros((2, 2), np.float32)
    while len(land) < side:
        land = ndimage.zoom(land, min(2, side / len(land)), order=1)
        land += rng.standard_normal(land.shape, np.float32) * min(0.5 * side / len(land), 10)
    along = np.linspace(0, 0.3 * side, side, dtype=np.float32)
    land += along[::-1, None] + np.abs(along - along[side // 2])[None, :]
    return land


def write_model(land: NDArray[np.float32], kind: str) -> None:
    place = rasterio.Affine(CELL, 0, 0, 0, -CELL, 1_500_000)
    form = {"width": len(land), "height": len(land), "count": 1, "dtype": kind, "tiled": True}
    with rasterio.open(WORK / "model.tif", "w", crs="EPSG:5070", transform=place, **form) as model:
        model.write(land.astype(kind), 1)


def main() -> None:
    heading("Basins of 100 sites", "Model", "skewmap", "pyflwdir", "Ratio", "Median area differs")
    for side in (3_000, 10_000):
        land = heights(side)
        for kind, title in (("float32", "floats"), ("int16", "whole metres")):
            write_model(land, kind)
            theirs = run_self_timed(f"{PYFLWDIR} model.tif sites.csv")
            ours = skewmap("basins sites.csv --input-crs EPSG:5070 --dem model.tif --out b.gpkg")
            basins = geopandas.read_file(WORK / "b.gpkg", layer="basins")
            difference = (basins["area_km2"] / basins["listed_area_km2"] - 1).abs().median()
            work = f"{side**2 / 1e6:.0f} million cells, {title}"
            # In whole metres, ties between equal cells decide where these rivers run.
            if kind == "float32":
                agree(work, difference, 0.02)
            ratio = f"{theirs.seconds / ours.seconds:.1f}"
            row(work, shown(ours), shown(theirs), ratio, f"{difference:.1%}")
