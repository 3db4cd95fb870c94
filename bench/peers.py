"""skewmap beside its peers, on the same inputs and cores. The fastest at each work comes first."""

import json
import shlex
import sys
from dataclasses import dataclass

import numpy as np
from harness import (
    PROJECTED,
    ROOT,
    SIDE,
    WORK,
    Array,
    Run,
    agree,
    floats,
    heading,
    kernel,
    raster,
    row,
    run,
    run_self_timed,
    shown,
    skewmap,
    stations,
)

BENCH = ROOT / "bench"
SCIPY = shlex.join([sys.executable, str(BENCH / "scipy_side.py")])
PYINTERP = shlex.join([str(ROOT / "target/pyinterp/bin/python"), str(BENCH / "pyinterp_side.py")])
UNSMOOTHED = f"{PROJECTED} --smooth none --outputs raster"


@dataclass
class Peer:
    name: str
    timing: Run
    difference: str = ""


def compare(work: str, ours: Run, peers: list[Peer]) -> None:
    first = [work, shown(ours)]
    for peer in sorted(peers, key=lambda each: each.timing.seconds):
        ratio = peer.timing.seconds / ours.seconds
        row(*first, peer.name, shown(peer.timing), f"{ratio:.3g}x", peer.difference)
        first = ["", ""]


def agreeing(name: str, command: str, values: Array, tolerance: float) -> Peer:
    """A peer that times itself, and whose answer must be `values`."""
    timing = run_self_timed(command)
    return Peer(name, timing, agree(name, np.abs(values - floats("theirs.f32")).max(), tolerance))


def gdal_grid(table: str, algorithm: str, side: int) -> Run:
    # A binary layer is GDAL's quickest input, and making it is not timed.
    columns = "-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo Z_POSSIBLE_NAMES=value"
    run(f"ogr2ogr -overwrite {columns} points.shp {table}", repeats=1)
    grid = f"-txe 0 {SIDE} -tye {SIDE} 0 -outsize {side} {side} -ot Float32"
    return run(f"gdal_grid -q -a {algorithm} {grid} points.shp gdal.tif")


def gmt(count: int) -> Peer:
    """GMT weighs the nearest station of each sector, so it gets the mean radius of 20 stations."""
    region = f"-R0/{SIDE}/0/{SIDE} -I500 -r -S{SIDE * (20 / np.pi / count) ** 0.5}"
    timing = run(f"gmt nearneighbor {stations(count)} -h1 -i0:2 {region} -N4+m1 -Ggmt.nc")
    return Peer("`gmt nearneighbor`", timing, "another method")


def nearest_stations() -> None:
    table = stations(10_000, "unweighted")
    ours, values = kernel("idw", table, "2000 20 1")
    peers = [
        agreeing("SciPy `cKDTree`", f"{SCIPY} idw {table} 2000", values, 1e-5),
        agreeing("pyinterp", f"{PYINTERP} {table} 2000", values, 1e-5),
    ]
    compare("Inverse distance, the grid alone", ours, peers)
    degrees, _ = kernel("idw", stations(10_000, "degrees"), "2000 20 1")
    compare("The same, geographic", degrees, [Peer("skewmap, projected", ours)])

    # This radius holds 44 stations on average. By the edges it holds under 20, and answers differ.
    ours = skewmap(f"map {table} {UNSMOOTHED} --cell 500m --out idw")
    theirs = gdal_grid(table, "invdistnn:power=1:radius=37500:max_points=20", 2000)
    apart = np.quantile(np.abs(raster("idw/skew.tif") - raster("gdal.tif")), 0.95)
    gdal = Peer("`gdal_grid invdistnn`", theirs, agree("gdal_grid", apart, 1e-5))
    compare("The same, whole process", ours, [gdal, gmt(10_000)])

    ours = skewmap(f"map {stations(1_000_000)} {UNSMOOTHED} --cell 500m --out million")
    compare("The same from 1,000,000 stations", ours, [gmt(1_000_000)])


def all_stations() -> None:
    table = stations(10_000)
    ours = skewmap(f"map {table} {UNSMOOTHED} --cell 1km --neighbours all --power 2 --out all")
    theirs = gdal_grid(table, "invdist:power=2", 1000)
    # GDAL's AVX kernel works in single precision.
    apart = agree("gdal_grid", np.abs(raster("all/skew.tif") - raster("gdal.tif")).max(), 2e-3)
    work = "All stations at each cell, whole process"
    compare(work, ours, [Peer("`gdal_grid invdist`", theirs, apart)])


def splines() -> None:
    table = stations(3000, "unweighted")
    ours, (stiffness, freedom) = kernel("spline-fit", table)
    fields = run_self_timed(shlex.join(["Rscript", str(BENCH / "fields_side.R"), table]))
    _, their_freedom, predicting = map(float, fields.printed.split())
    apart = agree("fields", abs(freedom / their_freedom - 1), 0.02)
    compare("Spline fit with GCV", ours, [Peer("R `fields::Tps`", fields, apart)])

    ours, values = kernel("spline-grid", table, f"1000 {stiffness} 0")
    given = f"{table} 1000 {stiffness}"
    peers = [
        agreeing("ferreus-rbf", f"{SCIPY} multipole {given}", values, 1e-2),
        agreeing("SciPy `RBFInterpolator`", f"{SCIPY} spline {given} 23", values[::23], 1e-5),
        Peer("R `fields`", Run(predicting, fields.megabytes)),
    ]
    compare("That spline on the grid", ours, peers)


def kriging() -> None:
    """The peers are always given a variogram: the exponential one that skewmap estimates."""
    table = stations(1000)
    command = f"map {table} {PROJECTED} --cell 2km --method kriging --outputs raster --out k"
    unaided = skewmap(command)
    estimated = skewmap(f"{command} --variogram exponential,ratio=1")
    field = json.loads((WORK / "k" / "summary.json").read_text())["fits"][0]["field"]
    sill, range_km, nugget = field["sill"], field["range_km"], field["nugget"]
    variogram = f"exponential,nugget={nugget},sill={sill},range={range_km}km,ratio=1"
    ours = skewmap(f"{command} --variogram {variogram}")
    values = np.concatenate([raster("k/skew.tif"), raster("k/mse.tif")])
    given = f"{sill} {1000 * range_km} {nugget}"
    gstat = shlex.join(["Rscript", str(BENCH / "gstat_grid.R"), table])
    peers = [
        agreeing("SciPy, by Cholesky", f"{SCIPY} cholesky {table} 500 {given}", values, 1e-5),
        agreeing("PyKrige", f"{SCIPY} krige {table} 500 {given}", values, 1e-5),
        agreeing("R gstat", f"{gstat} {given}", values[::25], 1e-5),
    ]
    compare("Kriging with its variance, the variogram given", ours, peers)
    fastest = min(peers, key=lambda each: each.timing.seconds)
    fastest.difference = ""
    compare("The same, given only its shape", estimated, [fastest])
    compare("The same, given nothing", unaided, [fastest])


def total(path: str, measure: str) -> float:
    """The length or area of a layer's features, in the grid's metres."""
    run(f"ogr2ogr -overwrite -t_srs EPSG:5070 -nln layer measured.gpkg {path}", repeats=1)
    query = f"SELECT SUM(ST_{measure}(geom)) AS total FROM layer"
    answer = run(f"ogr2ogr -f GeoJSON /vsistdout/ measured.gpkg -sql '{query}'", repeats=1)
    return float(json.loads(answer.printed)["features"][0]["properties"]["total"])


def contours() -> None:
    raster("idw/skew.tif")
    ours, (vertices,) = kernel("trace", "idw/skew.tif", "0.1")
    peers = []
    for mode in ("threaded", "serial"):
        theirs = run_self_timed(f"{SCIPY} trace raster.f32 2000 {mode}")
        apart = agree("contourpy", abs(vertices / floats("theirs.f32")[0] - 1), 0.01)
        peers.append(Peer(f"contourpy, {mode}", theirs, apart))
    compare(f"Tracing isolines ({vertices:,.0f} vertices)", ours, peers)
    for kind, options, measure in (
        ("isolines", "-a level", "Length"),
        ("bands", "-p -amin lower -amax upper", "Area"),
    ):
        ours = skewmap(f"contour idw/skew.tif --interval 0.1 --outputs {kind} --out {kind}")
        (WORK / "gdal.geojson").unlink(missing_ok=True)
        theirs = run(f"gdal_contour -q {options} -i 0.1 idw/skew.tif gdal.geojson", repeats=1)
        ratio = total(f"{kind}/{kind}.geojson", measure) / total("gdal.geojson", measure)
        peer = Peer("`gdal_contour`", theirs, agree("gdal_contour", abs(ratio - 1), 0.01))
        compare(f"{kind.capitalize()} to GeoJSON, whole process", ours, [peer])


def main() -> None:
    heading("Beside the peers", "Work", "skewmap", "Peer", "Its cost", "Ratio", "Difference")
    nearest_stations()
    all_stations()
    splines()
    kriging()
    contours()
