"""How good and how steady a study's answer is, on real gauges and in simulations."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from harness import DATA, WORK, Array, heading, programs, row, run
from hydrology import SHARED, has_data

# Each region's file of peaks, and any other inputs.
REGIONS = {
    "Michigan": (DATA / "peakfq/michigan.wat", ""),
    "Gulf": (DATA / "gulf/peaks.csv", f"{SHARED}/gulf/stations.csv"),
    "Conterminous US": (DATA / "conus/peaks.csv", f"{SHARED}/conus/stations.csv"),
    "New York": (DATA / "new-york/peaks.csv", f"{SHARED}/new-york/stations.csv"),
}
FOLDER = "--cell 0.25deg --outputs raster --out s"
SPLITS = 2

Table = dict[str, dict[str, str]]


def table(arguments: str) -> Table:
    printed = run(f"{programs()['skewmap']} {arguments}", repeats=1).printed
    return {each["id"]: each for each in csv.DictReader(io.StringIO(printed))}


def make(arguments: str) -> dict[str, Any]:
    """Runs map or study, and returns its summary."""
    run(f"{programs()['skewmap']} {arguments} {FOLDER}", repeats=1)
    summary: dict[str, Any] = json.loads((WORK / "s" / "summary.json").read_text())
    return summary


def column(rows: Table, name: str, ids: list[str]) -> Array:
    return np.array([float(rows[each][name] or "nan") for each in ids])


def used(inputs: str) -> list[str]:
    return [name for name, each in table(f"stations {inputs}").items() if each["used"] == "true"]


def excluding(ids: list[str]) -> str:
    (WORK / "excluded.txt").write_text("\n".join(ids))
    return "--exclude-file excluded.txt"


def year_and_codes(line: str, is_watstore: bool) -> tuple[int, str] | None:
    """None for a line that holds no peak."""
    if is_watstore:
        if not line.startswith("3"):
            return None
        return int(line[16:20]) + (line[20:22] in ("10", "11", "12")), line[31:43]
    _, year, _, *codes = line.split(",")
    return (int(year), "".join(codes)) if year.isdigit() else None


def write_halves(peaks: Path, seed: int) -> list[str]:
    """Each half takes one year of every consecutive pair. Historic peaks are left out."""
    swapped = np.random.default_rng(seed).integers(0, 2, 1100)
    halves: list[list[str]] = [[], []]
    for line in peaks.read_text().splitlines():
        peak = year_and_codes(line, peaks.suffix == ".wat")
        if peak is None:
            halves[0].append(line)
            halves[1].append(line)
        elif "7" not in peak[1]:
            halves[(peak[0] + swapped[peak[0] // 2]) % 2].append(line)
    names = [f"half{number}{peaks.suffix}" for number in (0, 1)]
    for name, lines in zip(names, halves, strict=True):
        (WORK / name).write_text("\n".join(lines) + "\n")
    return names


def errors_on_other_half(seen: str, unseen: str) -> list[float]:
    """Of the regional and the weighted skew: by the papers' practice, then by a study."""
    ids = sorted(set(used(seen)) & set(used(unseen)))
    truth = column(table(f"stations {unseen}"), "unbiased_skew", ids)
    estimates = []
    for command in (f"map {seen} --smooth none", f"study {seen}"):
        make(command)
        sites = table(f"apply {seen} --map s")
        estimates += [column(sites, name, ids) for name in ("regional_skew", "weighted_skew")]
    squares = (np.array(estimates) - truth) ** 2
    return list(squares[:, np.isfinite(squares).all(axis=0)].mean(axis=1))


def other_years() -> None:
    columns = ["Regional skew: papers", "Study", "Change", "Weighted skew: papers", "Study"]
    heading("Error on other years, from study then apply", "Gauges", *columns, "Change")
    for region, (peaks, others) in REGIONS.items():
        whole = f"'{peaks}' {others}"
        kept = used(whole)
        options = excluding([each for each in table(f"stations {whole}") if each not in kept])
        trials = []
        for seed in range(SPLITS):
            a, b = (f"{h} {others} {options} --min-years 10" for h in write_halves(peaks, seed))
            trials += [errors_on_other_half(a, b), errors_on_other_half(b, a)]
        errors = np.mean(trials, axis=0)
        cells = []
        for papers, study in ((errors[0], errors[2]), (errors[1], errors[3])):
            cells += [f"{papers:.3f}", f"{study:.3f}", f"{study / papers - 1:+.1%}"]
        row(f"{region}, {len(kept)}", *cells)


def steadiness() -> None:
    columns = ["Adopted", "Regional MSE", "Years", "Largest move, RMS", "Largest MSE / smallest"]
    heading("Over five seeds, and five drops of 5% of the gauges", "Gauges", *columns, "Also")
    for region, (peaks, others) in REGIONS.items():
        inputs = f"'{peaks}' {others}"
        ids = used(inputs)
        summaries, skews = [], []
        for trial in range(10):
            dropped = np.random.default_rng(trial).choice(ids, len(ids) // 20, replace=False)
            change = f"--seed {trial + 1}" if trial < 5 else excluding(list(dropped))
            summaries.append(make(f"study {inputs} {change}"))
            skews.append(column(table(f"apply {inputs} --map s"), "regional_skew", ids))
        move = max(np.sqrt(np.nanmean((each - skews[0]) ** 2)) for each in skews)
        errors = [summary["regional_mse"] for summary in summaries]
        first = summaries[0]
        also = sorted({summary["adopted"] for summary in summaries} - {first["adopted"]})
        figures = [f"{errors[0]:.3f}", f"{first['equivalent_years']:.0f}", f"{move:.3f}"]
        row(region, first["adopted"], *figures, f"{max(errors) / min(errors):.2f}", " ".join(also))


def covariates() -> None:
    names = ["bgls", "bgls-covariates", "kriging", "kriging-covariates"]
    heading("Error on other years, conterminous US, with covariates", *names)
    terms = "precip_cm,elev_median_m,slope_pct,snow_pct"
    candidates = make(f"study {SHARED}/conus --covariates {terms}")["candidates"]
    errors = {each["name"]: each["mse_other_years"] for each in candidates}
    row(*(f"{errors[name]:.3f}" for name in names))


def main() -> None:
    if not has_data():
        return
    other_years()
    steadiness()
    covariates()
    print("\n## True errors in simulations\n")
    print(run(f"{programs()['simulation']} {SHARED}/gulf 30 20", repeats=1).printed)
