"""Floods at gauges that are held out of a study, beside an equation from the nearest gauges."""

import csv

import numpy as np
from harness import WORK, Array, heading, row, shown, skewmap
from honesty import REGIONS, Table, column, excluding, make, table
from hydrology import GULF, has_data

FOLDS = 5
NEAREST = 30
# The normal deviate of 90% limits.
DEVIATE = 1.645
COVARIATES = ("precip_cm", "slope_pct")
PLACE = ("lon", "lat", "area_km2")
CENTROID = ("centroid_lon", "centroid_lat")


def write_sites(stations: Table, ids: list[str], columns: tuple[str, ...]) -> None:
    with (WORK / "sites.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", *columns])
        writer.writerows([each, *(stations[each][name] for name in columns)] for each in ids)


def by_nearest(stations: Table, logs: dict[str, float], seen: list[str], site: str) -> float:
    """Ordinary least squares on the logarithm of area."""
    lon, lat, area = (column(stations, name, [site, *seen]) for name in PLACE)
    apart = np.hypot((lon[1:] - lon[0]) * np.cos(np.radians(lat[0])), lat[1:] - lat[0])
    near = np.argsort(apart)[:NEAREST]
    line = np.polyfit(np.log10(area[1:][near]), [logs[seen[each]] for each in near], 1)
    return float(np.polyval(line, np.log10(area[0])))


def held_out(inputs: str, columns: tuple[str, ...], options: str) -> dict[str, Array]:
    """Each gauge of 25 years or more, with a fifth of them held out in turn."""
    stations = table(f"stations {inputs}")
    ids = [name for name, each in stations.items() if each["used"] == "true" and each["area_km2"]]
    np.random.default_rng(1).shuffle(ids)
    found: dict[str, list[float]] = {}
    for fold in range(FOLDS):
        held = ids[fold::FOLDS]
        seen = [each for each in ids if each not in held]
        make(f"study {inputs} --floods {options} {excluding(held)}")
        gauges = table(f"apply {inputs} --map s --return-periods 100")
        write_sites(stations, held, columns)
        sites = table("apply sites.csv --map s --return-periods 100")
        logs = dict(zip(ids, np.log10(column(gauges, "q100", ids)), strict=True))
        own = np.array([logs[each] for each in held])
        reach = np.log10(column(sites, "q100_upper", held) / column(sites, "q100_lower", held)) / 2
        figures = {
            "error": np.log10(column(sites, "q100", held)) - own,
            "rival": np.array([by_nearest(stations, logs, seen, each) for each in held]) - own,
            "limit": np.hypot(reach, DEVIATE * np.sqrt(column(gauges, "q100_variance", held))),
            "area": column(stations, "area_km2", held),
        }
        for name, values in figures.items():
            found.setdefault(name, []).extend(values)
    return {name: np.array(values) for name, values in found.items()}


def errors() -> None:
    title = "The logarithm of the 100-year flood, at held-out gauges"
    covered = ("Covered", "Smallest quarter", "Largest quarter")
    heading(title, "Region", "Gauges", "RMSE", f"By the {NEAREST} nearest", "Ratio", *covered)
    inputs = {name: f"'{peaks}' {others}" for name, (peaks, others) in REGIONS.items()}
    trials: list[tuple[str, str, tuple[str, ...], str]]
    trials = [(name, each, PLACE, "") for name, each in inputs.items()]
    national = inputs["Conterminous US"]
    trials.append(("The same US, sites with centroids", national, PLACE + CENTROID, ""))
    terms = f"--covariates {','.join(COVARIATES)}"
    trials.append(("And with covariates", national, PLACE + CENTROID + COVARIATES, terms))
    for name, each, columns, options in trials:
        found = held_out(each, columns, options)
        rmse, rival = (np.sqrt(np.mean(found[kind] ** 2)) for kind in ("error", "rival"))
        is_covered = (np.abs(found["error"]) <= found["limit"])[np.argsort(found["area"])]
        quarter = len(is_covered) // 4
        shares = (is_covered, is_covered[:quarter], is_covered[-quarter:])
        figures = (f"{rmse:.3f}", f"{rival:.3f}", f"{rmse / rival:.2f}")
        row(name, len(is_covered), *figures, *(f"{np.mean(part):.0%}" for part in shares))


def times() -> None:
    heading("Floods at ungauged sites", "Work", "Cost")
    for name, (peaks, others) in REGIONS.items():
        for flag in ("", "--floods"):
            row(f"study {name} {flag}", shown(skewmap(f"study '{peaks}' {others} {flag} --out s")))
    rng = np.random.default_rng(1)
    sites = rng.uniform([-98, 30, 1], [-84, 34, 4], (10_000, 3))
    sites[:, 2] = 10 ** sites[:, 2]
    np.savetxt(WORK / "sites.csv", sites, "%.4f", ",", header=",".join(PLACE), comments="")
    for method in ("kriging", "influence"):
        skewmap(f"study {GULF} --floods --flood-method {method} --out s")
        timing = skewmap("apply sites.csv --map s --csv floods.csv")
        row(f"apply to 10,000 Gulf sites, by {method}", shown(timing))


def main() -> None:
    if has_data():
        errors()
        times()
