"""What it changes, on years that a map has not seen, to put each skew at its basin's centroid."""

import numpy as np
from harness import DATA, Array, heading, row
from honesty import column, excluding, make, table, used, write_halves
from hydrology import SHARED, has_data

PEAKS = DATA / "gulf/peaks.csv"
OTHERS = f"{SHARED}/gulf/stations.csv {SHARED}/gages2/basins.csv"
SPLITS = 5
COMMANDS = ("study", "map", "map --method kriging")
SKEWS = ("regional_skew", "weighted_skew")


def squared_errors(command: str, seen: str, unseen: str, ids: list[str]) -> Array:
    """By place (the gauge, then the centroid), kind of skew, and gauge."""
    truth = column(table(f"stations {unseen}"), "unbiased_skew", ids)
    estimates = []
    for location in ("gauge", "centroid"):
        make(f"{command} {seen} --location {location}")
        sites = table(f"apply {seen} --location {location} --map s")
        estimates.append([column(sites, name, ids) for name in SKEWS])
    return np.asarray((np.array(estimates) - truth) ** 2)


def main() -> None:
    if not has_data():
        return
    whole = f"'{PEAKS}' {OTHERS}"
    stations = table(f"stations {whole}")
    ids = used(whole)
    options = f"{excluding([each for each in stations if each not in ids])} --min-years 10"
    moved = sum(bool(stations[each]["centroid_lon"]) for each in ids)
    title = f"Error on other years, {len(ids)} Gulf gauges, {moved} with a centroid"
    heading(title, "Command", "Skew", "At the gauge", "At the centroid", "Change", "Its error")
    for command in COMMANDS:
        trials = []
        for seed in range(SPLITS):
            a, b = (f"{half} {OTHERS} {options}" for half in write_halves(PEAKS, seed))
            trials += [squared_errors(command, a, b, ids), squared_errors(command, b, a, ids)]
        known = np.ma.masked_invalid(trials).mean(axis=0)
        for name, at_gauge, at_centroid in zip(SKEWS, known[0], known[1], strict=True):
            changes = (at_centroid - at_gauge) / at_gauge.mean()
            # It takes the gauges as independent, and so is on the small side.
            error = changes.std() / np.sqrt(changes.count())
            means = [f"{each.mean():.4f}" for each in (at_gauge, at_centroid)]
            row(command, name, *means, f"{changes.mean():+.2%}", f"{error:.2%}")
