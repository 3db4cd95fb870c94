"""skewmap beside SciPy, GDAL, GMT, R, PyKrige and contourpy, on the same inputs and cores."""

import json
import shlex
import sys

import numpy as np
from harness import (
    PROJECTED,
    ROOT,
    SIDE,
    WORK,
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
from scipy.spatial import cKDTree

SCIPY = shlex.join([sys.executable, str(ROOT / "bench" / "scipy_side.py")])


def compare(work: str, ours: Run, peer: str, theirs: Run, difference: str) -> None:
    ratio = theirs.seconds / ours.seconds
    row(work, shown(ours), peer, shown(theirs), f"{ratio:.3g}x", difference)


def gdal_grid(table: str, algorithm: str, side: int) -> Run:
    # A binary layer is GDAL's quickest input, and making it is not timed.
    columns = "-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo Z_POSSIBLE_NAMES=value"
    run(f"ogr2ogr -overwrite {columns} points.shp {table}", repeats=1)
    grid = f"-txe 0 {SIDE} -tye {SIDE} 0 -outsize {side} {side} -ot Float32"
    return run(f"gdal_grid -q -a {algorithm} {grid} points.shp gdal.tif")


def inverse_distance() -> None:
    table = stations(10_000)
    ours, values = kernel("idw", table, "2000 20 1")
    theirs = run_self_timed(f"{SCIPY} idw {table} 2000")
    work = "Inverse distance, the grid alone"
    difference = agree(work, np.abs(values - floats("theirs.f32")).max(), 1e-5)
    compare(work, ours, "SciPy `cKDTree`", theirs, difference)
    degrees, _ = kernel("idw", stations(10_000, "degrees"), "2000 20 1")
    compare("The same, geographic", degrees, "skewmap, projected", ours, "")

    # Neither peer takes weights. The radius is the least that holds 20 stations everywhere.
    places = np.loadtxt(WORK / table, delimiter=",", skiprows=1)[:, :2]
    probes = np.stack(np.meshgrid(*[np.linspace(0, SIDE, 401)] * 2), axis=-1).reshape(-1, 2)
    radius = cKDTree(places).query(probes, k=20)[0].max() + 100
    ours = skewmap(f"map {table} {PROJECTED} --cell 500m --smooth none --outputs raster --out idw")
    theirs = gdal_grid(table, f"invdistnn:power=1:radius={radius}:max_points=20", 2000)
    work = "The same, whole process"
    difference = agree(work, np.abs(raster("idw/skew.tif") - raster("gdal.tif")).max(), 1e-5)
    compare(work, ours, "`gdal_grid invdistnn`", theirs, difference)
    # GMT weighs the nearest station of each sector, so it gets the mean radius of 20 stations.
    region = f"-R0/{SIDE}/0/{SIDE} -I500 -r -S{SIDE * (20 / np.pi / 10_000) ** 0.5}"
    theirs = run(f"gmt nearneighbor {table} -h1 -i0:2 {region} -N4+m1 -Ggmt.nc")
    compare(work, ours, "`gmt nearneighbor`", theirs, "another method")

    options = "--cell 1km --neighbours all --power 2 --smooth none --outputs raster"
    ours = skewmap(f"map {table} {PROJECTED} {options} --out all")
    theirs = gdal_grid(table, "invdist:power=2", 1000)
    work = "All stations at each cell, whole process"
    # GDAL's AVX kernel works in single precision.
    difference = agree(work, np.abs(raster("all/skew.tif") - raster("gdal.tif")).max(), 2e-3)
    compare(work, ours, "`gdal_grid invdist`", theirs, difference)


def splines() -> None:
    table = stations(3000)
    ours, (stiffness, freedom) = kernel("spline-fit", table)
    fields = run_self_timed(shlex.join(["Rscript", str(ROOT / "bench" / "fields_side.R"), table]))
    _, their_freedom, predicting = map(float, fields.printed.split())
    work = "Spline fit with GCV"
    compare(
        work,
        ours,
        "R `fields::Tps`",
        fields,
        agree(work, abs(freedom / their_freedom - 1), 0.02),
    )

    ours, values = kernel("spline-grid", table, f"1000 {stiffness} 0")
    theirs = run_self_timed(f"{SCIPY} spline {table} 1000 {stiffness} 23")
    work = "That spline on the grid"
    difference = agree(work, np.abs(values[::23] - floats("theirs.f32")).max(), 1e-5)
    compare(work, ours, "SciPy `RBFInterpolator`, scaled", theirs, difference)
    compare(work, ours, "R `fields`, scaled", Run(predicting, fields.megabytes), "")


def kriging() -> None:
    """The peers get the exponential variogram that skewmap estimates."""
    table = stations(1000)
    method = "--method kriging --variogram exponential,ratio=1"
    ours = skewmap(f"map {table} {PROJECTED} --cell 2km {method} --outputs raster --out k")
    field = json.loads((WORK / "k" / "summary.json").read_text())["fits"][0]["field"]
    variogram = f"{field['sill']} {1000 * field['range_km']} {field['nugget']}"
    values = np.concatenate([raster("k/skew.tif"), raster("k/mse.tif")])
    gstat = shlex.join(["Rscript", str(ROOT / "bench" / "gstat_grid.R"), table])
    work = "Kriging with its variance"
    for peer, command, step in (
        ("R gstat, scaled", gstat, 25),
        ("PyKrige", f"{SCIPY} krige {table} 500", 1),
    ):
        theirs = run_self_timed(f"{command} {variogram}")
        apart = np.sqrt(np.mean((values[::step] - floats("theirs.f32")) ** 2))
        compare(work, ours, peer, theirs, agree(work, apart, 1e-6))


def total(path: str, measure: str) -> float:
    """The length or area of a layer's features, in the grid's metres."""
    run(f"ogr2ogr -overwrite -t_srs EPSG:5070 -nln layer measured.gpkg {path}", repeats=1)
    query = f"SELECT SUM(ST_{measure}(geom)) AS total FROM layer"
    answer = run(f"ogr2ogr -f GeoJSON /vsistdout/ measured.gpkg -sql '{query}'", repeats=1)
    return float(json.loads(answer.printed)["features"][0]["properties"]["total"])


def contours() -> None:
    raster("idw/skew.tif")
    ours, vertices = kernel("trace", "idw/skew.tif", "0.1")
    theirs = run_self_timed(f"{SCIPY} trace raster.f32 2000")
    work = f"Tracing isolines ({vertices[0] / 1e6:.1f} million vertices)"
    difference = agree(work, abs(vertices[0] / floats("theirs.f32")[0] - 1), 0.01)
    compare(work, ours, "contourpy", theirs, difference)
    for kind, options, measure in (
        ("isolines", "-a level", "Length"),
        ("bands", "-p -amin lower -amax upper", "Area"),
    ):
        ours = skewmap(f"contour idw/skew.tif --interval 0.1 --outputs {kind} --out {kind}")
        (WORK / "gdal.geojson").unlink(missing_ok=True)
        theirs = run(f"gdal_contour -q {options} -i 0.1 idw/skew.tif gdal.geojson", repeats=1)
        work = f"{kind.capitalize()} to GeoJSON, whole process"
        ratio = total(f"{kind}/{kind}.geojson", measure) / total("gdal.geojson", measure)
        compare(work, ours, "`gdal_contour`", theirs, agree(work, abs(ratio - 1), 0.01))


def main() -> None:
    heading("Beside the peers", "Work", "skewmap", "Peer", "Its cost", "Ratio", "Difference")
    inverse_distance()
    splines()
    kriging()
    contours()
