"""Whole commands on real gauges: their times, and how honest their maps are."""

import json
import shlex
from typing import Any

from harness import DATA, PROJECTED, WORK, heading, programs, row, run, shown, skewmap, stations

SHARED = shlex.quote(str(DATA))
REGIONS = {
    "Michigan": f"{SHARED}/peakfq/michigan.wat",
    "Gulf": f"{SHARED}/gulf/stations.csv {SHARED}/gulf/peaks.csv",
    "Conterminous US": f"{SHARED}/conus",
}


def has_data() -> bool:
    if not DATA.exists():
        print(f"\nSkipped: {DATA} is absent.")
    return DATA.exists()


def times() -> None:
    heading("Whole commands", "Work", "Cost")
    options = f"{PROJECTED} --cell 2km --method kriging --outputs raster --out k"
    timing = skewmap(f"map {stations(1000)} {options}")
    row("Kriging 1,000 stations onto 500 x 500 cells, with its error", shown(timing))
    boundary = f"--boundary {SHARED}/boundaries/mississippi.geojson"
    commands = [
        ("The Mississippi map", f"map {SHARED}/mississippi/stations.csv {boundary} --out m"),
        ("Bulletin 17C at the 951 Gulf gauges", f"stations {REGIONS['Gulf']}"),
        ("A study of the 702 US gauges from their peaks", f"study {SHARED}/conus --out s"),
        ("The same from their skews, so without other years", "study conus.csv --out s"),
    ]
    if has_data():
        (WORK / "conus.csv").write_text(skewmap(f"stations {SHARED}/conus").printed)
        for work, command in commands:
            row(work, shown(skewmap(command)))


def study(arguments: str) -> tuple[dict[str, Any], dict[str, float]]:
    """A study's summary, and each candidate's error on other years."""
    command = f"study {arguments} --cell 1deg --outputs stations --out s"
    run(f"{programs()['skewmap']} {command}", repeats=1)
    summary = json.loads((WORK / "s" / "summary.json").read_text())
    return summary, {each["name"]: each["mse_other_years"] for each in summary["candidates"]}


def covariates() -> None:
    names = ["bgls", "bgls-covariates", "kriging", "kriging-covariates"]
    heading("Error on other years, conterminous US, with covariates", *names)
    terms = "precip_cm,elev_median_m,slope_pct,snow_pct"
    _, errors = study(f"{SHARED}/conus --covariates {terms}")
    row(*(f"{errors[name]:.3f}" for name in names))


def honesty() -> None:
    if not has_data():
        return
    names = ["mean", "idw", "spline", "kriging"]
    columns = ["Gauges", *names, "Kriging against mean", "Against idw", "Adopted"]
    for options in ("--at-site b17b --min-years 30", ""):
        heading(f"Error on other years, {options or 'with the defaults'}", *columns)
        for region, inputs in REGIONS.items():
            summary, errors = study(f"{inputs} {options}")
            changes = (f"{errors['kriging'] / errors[name] - 1:+.1%}" for name in ("mean", "idw"))
            figures = (f"{errors[name]:.3f}" for name in names)
            row(f"{region}, {summary['stations_used']}", *figures, *changes, summary["adopted"])
    covariates()
    print("\n## True errors in simulations\n")
    print(run(f"{programs()['simulation']} {SHARED}/gulf 30 12", repeats=1).printed)
