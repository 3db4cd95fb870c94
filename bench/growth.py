"""How time and memory grow with stations, cells and the boundary."""

import json
import shutil

import numpy as np
from harness import PROJECTED, SIDE, WORK, heading, kernel, row, shown, skewmap, stations


def write_boundary(vertices: int) -> str:
    angles = np.linspace(0, 2 * np.pi, vertices)
    radii = SIDE * (0.42 + 0.04 * np.sin(9 * angles) + 0.01 * np.sin(701 * angles))
    ring = (np.column_stack([np.cos(angles), np.sin(angles)]) * radii[:, None] + SIDE / 2).tolist()
    crs = {"type": "name", "properties": {"name": "EPSG:5070"}}
    polygon = {"type": "Polygon", "crs": crs, "coordinates": [[*ring[:-1], ring[0]]]}
    (WORK / "boundary.geojson").write_text(json.dumps(polygon))
    return "--boundary boundary.geojson"


def main() -> None:
    heading("Growth", "Work, as a whole process", "Cost")

    def measure(work: str, table: str, options: str, outputs: str = "raster") -> None:
        command = f"map {table} {PROJECTED} --weight-column weight {options} --outputs {outputs}"
        row(work, shown(skewmap(f"{command} --out grown")))
        shutil.rmtree(WORK / "grown")

    plain = "--cell 500m --smooth none"
    for layout in ("even", "clustered"):
        for count in (10_000, 100_000, 1_000_000):
            measure(f"{count:,} {layout} stations", stations(count, layout), plain)
    for count in (1_000_000, 2_000_000):
        measure(f"{count:,} even stations, smoothed", stations(count), "--cell 500m")
    for count in (10_000, 100_000):
        options = "--cell 1km --neighbours all --power 2 --smooth none"
        measure(f"All of {count:,} stations at 1000 x 1000 cells", stations(count), options)
    table = stations(10_000)
    measure("10,000 stations on 6,330 x 6,330 cells", table, "--cell 158m --smooth none")
    measure("10,000 stations on 20,000 x 20,000 cells", table, "--cell 50m --smooth none")
    for vertices in (10_000, 100_000):
        options = f"{plain} {write_boundary(vertices)}"
        work = f"Raster, lines and bands within {vertices:,} vertices"
        measure(work, table, options, "raster,isolines,bands")
    for count in (10_000, 50_000):
        measure(
            f"Spline with GCV, {count:,} stations", stations(count), "--cell 1km --method spline"
        )

    _, (stiffness, freedom) = kernel("spline-fit", table)
    exact, reduced = (kernel("spline-grid", table, f"300 {stiffness} {n}")[1] for n in (0, 1500))
    error = reduced - exact
    print(
        f"\nThe spline on knots against the exact one, 10,000 stations, {freedom:.0f} degrees of"
        f" freedom: {np.sqrt(np.mean(error**2)):.1e} RMS, {np.abs(error).max():.1e} at most."
    )
