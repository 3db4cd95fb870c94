"""Kriging beside R gstat, on the two interpolation contests whose data come with gstat."""

import csv
import io
import shlex
from pathlib import Path

import numpy as np
from harness import WORK, Array, heading, programs, row, run

SCRIPT = shlex.quote(str(Path(__file__).with_name("gstat_side.R")))


def read(name: str) -> dict[str, Array]:
    with (WORK / name).open() as file:
        rows = list(csv.DictReader(file))
    return {key: np.array([float(each[key]) for each in rows]) for key in rows[0]}


def own_error(command: str, name: str) -> float:
    """By `apply` at the gauges that were held back."""
    options = "--value-column value --cell 5km --outputs raster --out g"
    run(f"{programs()['skewmap']} {command} {name}.csv {options}", repeats=1)
    printed = run(f"{programs()['skewmap']} apply {name}-held.csv --map g", repeats=1).printed
    sites = csv.DictReader(io.StringIO(printed))
    misses = [float(site["value"]) - float(site["site_value"]) for site in sites]
    return float(np.sqrt(np.mean(np.square(misses))))


def main() -> None:
    heading("RMSE at the gauges held back", "Data", "gstat", "Kriging", "Study", "Default map")
    run(f"Rscript {SCRIPT}", repeats=1)
    for name in ("sic97", "sic2004"):
        held = read(f"{name}-held.csv")
        errors = [float(np.sqrt(np.mean((held["gstat"] - held["value"]) ** 2)))]
        errors += [own_error(command, name) for command in ("map --method kriging", "study", "map")]
        row(name, *(f"{error:.2f}" for error in errors))
