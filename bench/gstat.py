"""Kriging beside R gstat, on the two interpolation contests whose data come with gstat."""

import csv
import shlex
from pathlib import Path

import numpy as np
from harness import WORK, Array, heading, programs, row, run

SCRIPT = shlex.quote(str(Path(__file__).with_name("gstat_side.R")))


def read(name: str) -> dict[str, Array]:
    with (WORK / name).open() as file:
        rows = list(csv.DictReader(file))
    return {key: np.array([float(each[key]) for each in rows]) for key in rows[0]}


def own_error(command: str, name: str, held: dict[str, Array]) -> float:
    """Reads a fine grid at the gauges that were held back."""
    x, y = held["x"], held["y"]
    extent = f"{x.min() - 1000},{y.min() - 1000},{x.max() + 1000},{y.max() + 1000}"
    options = f"--value-column value --extent={extent} --cell 500m --outputs raster --out g"
    run(f"{programs()['skewmap']} {command} {name}.csv {options}", repeats=1)
    (WORK / "places.txt").write_text("".join(f"{a} {b}\n" for a, b in zip(x, y, strict=True)))
    lookup = "sh -c 'gdallocationinfo -valonly -geoloc g/skew.tif < places.txt'"
    found = np.array(run(lookup, repeats=1).printed.split(), dtype=float)
    return float(np.sqrt(np.mean((found - held["value"]) ** 2)))


def main() -> None:
    heading("RMSE at the gauges held back", "Data", "gstat", "Kriging", "Study", "Default map")
    run(f"Rscript {SCRIPT}", repeats=1)
    for name in ("sic97", "sic2004"):
        held = read(f"{name}-held.csv")
        errors = [float(np.sqrt(np.mean((held["gstat"] - held["value"]) ** 2)))]
        errors += [
            own_error(command, name, held) for command in ("map --method kriging", "study", "map")
        ]
        row(name, *(f"{error:.2f}" for error in errors))
