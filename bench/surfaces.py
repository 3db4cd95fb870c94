"""Variograms and stated errors on synthetic fields, and the time that barriers take."""

import json

import numpy as np
from harness import WORK, heading, programs, row, run, skewmap


def write_fault() -> None:
    """10,000 synthetic points, and a winding fault of 1,000 vertices that dies out among them."""
    north = np.linspace(-100, 8000, 1000)
    east = 5000 + 800 * np.sin(north / 700) + 100 * np.sin(north / 37)
    line = {"type": "LineString", "coordinates": np.column_stack([east, north]).tolist()}
    (WORK / "fault.geojson").write_text(json.dumps(line))
    x, y, noise = np.random.default_rng(1).uniform(0, [[1e4], [1e4], [0.1]], (3, 10_000))
    throw = np.where(x > np.interp(y, north, east), np.maximum(8000 - y, 0) / 1000, 0)
    table = np.column_stack([x, y, np.sin(x / 900) + throw + noise])
    np.savetxt(WORK / "faulted.csv", table, delimiter=",", header="x,y,v", comments="")


def main() -> None:
    print("\n## Synthetic fields\n")
    print(run(programs()["fields"], repeats=1).printed)
    write_fault()
    heading("A barrier of 1,000 vertices among 10,000 points", "Method", "Whole process")
    for flags in ("--smooth none", "--smooth auto", "--method spline"):
        given = "faulted.csv --value-column v --barriers fault.geojson"
        timing = skewmap(f"map {given} {flags} --out b")
        row(flags, f"{timing.seconds:.1f} s, {timing.megabytes:.0f} MB")
