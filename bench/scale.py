"""Kriging, studies and floods of large networks."""

import json

import numpy as np
from harness import (
    PROJECTED,
    SIDE,
    WORK,
    Array,
    heading,
    programs,
    raster,
    row,
    run,
    shown,
    skewmap,
    stations,
    wave,
)
from honesty import excluding, used
from hydrology import SHARED, has_data
from scipy import stats

YEARS = 50
WAVES = 400
# The standard deviation of a basin's own skew about the regional one.
OWN_SKEW = 0.1


def regional_skew(x: Array, y: Array) -> Array:
    return 0.4 * np.sin(x / 4e5) * np.cos(y / 5e5)


def gauges(count: int) -> str:
    """Writes synthetic gauges over a square of 4,000 km. Their floods share storms of 200 km."""
    rng = np.random.default_rng(count)
    places = rng.uniform(0, 4 * SIDE, (count, 2)) - [2 * SIDE, 0]
    skews = regional_skew(places[:, 0], places[:, 1]) + rng.normal(0, OWN_SKEW, count)
    # Waves with Cauchy frequencies sum to a field whose correlation falls exponentially.
    storms = np.empty((count, YEARS))
    for year in range(YEARS):
        frequencies = rng.normal(size=(2, WAVES)) / np.abs(rng.normal(size=WAVES)) / 2e5
        phases = (places @ frequencies + rng.uniform(0, 2 * np.pi, WAVES)).astype(np.float32)
        storms[:, year] = np.sqrt(2 / WAVES) * np.cos(phases).sum(axis=1)
    deviates = 0.85 * storms + np.sqrt(1 - 0.85**2) * rng.normal(size=storms.shape)
    flows = 10 ** (3 + 0.25 * stats.pearson3.ppf(stats.norm.cdf(deviates), skews[:, None]))
    header = "x,y," + ",".join(str(1961 + year) for year in range(YEARS))
    name = f"gauges{count}.csv"
    np.savetxt(WORK / name, np.hstack([places, flows]), "%.2f", ",", header=header, comments="")
    return name


def against_exact() -> None:
    """One more gauge than the exact path takes brings the patches in."""
    heading("Patches against exact kriging, 3,000 gauges", "Gauges", "Skew, RMS", "Variance, RMS")
    sets = {"Synthetic": f"{gauges(3_001)} --input-crs EPSG:5070 --cell 20km"}
    if has_data():
        sets["Europe"] = f"{SHARED}/europe --cell 0.2deg --extent=-10,35,60,71 --mask 80km"
    for name, inputs in sets.items():
        ids = list(np.random.default_rng(1).permutation(used(inputs.split(" --cell")[0])))
        maps: list[tuple[Array, Array]] = []
        for count in (3_000, 3_001):
            options = f"--method kriging --outputs raster --out k {excluding(ids[count:])}"
            like = f"{inputs.split(' --cell')[0]} --like first.tif" if maps else inputs
            run(f"{programs()['skewmap']} map {like} {options}", repeats=1)
            run("cp k/skew.tif first.tif", repeats=1)
            maps.append((raster("k/skew.tif"), raster("k/mse.tif")))
        (skew, mse), (patched_skew, patched_mse) = maps
        both = (mse > 0) & (patched_mse > 0)
        errors = [(patched_skew - skew)[both], (patched_mse / mse - 1)[both]]
        apart, share = (np.sqrt(np.mean(each**2)) for each in errors)
        row(name, f"{apart:.3f}", f"{share:.1%}")


def trials_against_exact() -> None:
    """Likewise, one more gauge has a study try its methods in patches."""
    columns = ("Adopted", "Corrected error: five best, all", "On other years: five best, all")
    heading("A study's trials in patches against exact ones, 1,000 gauges", "Gauges", *columns)
    sets = {"Synthetic": f"{gauges(1_001)} --input-crs EPSG:5070"}
    if has_data():
        sets["Europe"] = f"{SHARED}/europe"
    for name, inputs in sets.items():
        ids = list(np.random.default_rng(1).permutation(used(inputs)))
        studies = []
        for count in (1_000, 1_001):
            skewmap(f"study {inputs} --outputs stations --out s {excluding(ids[count:])}")
            studies.append(json.loads((WORK / "s" / "summary.json").read_text()))
        exact, patched = ({own["name"]: own for own in each["candidates"]} for each in studies)
        cells = [" and ".join(each["adopted"] for each in studies)]
        for error in ("mse_corrected", "mse_other_years"):
            apart = [abs(patched[method][error] - exact[method][error]) for method in exact]
            cells.append(f"{max(apart[:5]):.4f}, {max(apart):.4f}")
        row(name, *cells)


def gauge_times() -> None:
    heading("Large networks", "Work, as a whole process", "Cost", "True MSE", "Stated MSE")
    steps = np.arange(2e3, 4e6, 4e3)
    truth = regional_skew(steps[None, :] - 2e6, steps[::-1, None]).ravel()
    for count in (2_000, 3_000, 5_000, 20_000, 50_000):
        options = "--input-crs EPSG:5070 --cell 4km --extent=-2e6,0,2e6,4e6 --outputs raster"
        timing = skewmap(f"map {gauges(count)} {options} --method kriging --out k")
        true_error = np.mean((raster("k/skew.tif") - truth) ** 2) + OWN_SKEW**2
        work = f"Kriging {count:,} gauges onto 1000 x 1000 cells, with its error"
        row(work, shown(timing), f"{true_error:.3f}", f"{raster('k/mse.tif').mean():.3f}")


def point_times() -> None:
    heading("Kriging points onto 1000 x 1000 cells", "Points", "Cost", "RMSE against the wave")
    steps = np.arange(500.0, SIDE, 1000.0)
    truth = wave(steps[None, :], steps[::-1, None]).ravel()
    for count in (3_000, 30_000, 300_000, 1_000_000):
        options = f"{PROJECTED} --cell 1km --method kriging --outputs raster"
        timing = skewmap(f"map {stations(count)} {options} --out k")
        error = np.sqrt(np.mean((raster("k/skew.tif") - truth) ** 2))
        row(f"{count:,}", shown(timing), f"{error:.3f}")


def study_times() -> None:
    heading("Studies from peaks, and floods", "Work, as a whole process", "Cost", "CPU")

    def measure(work: str, command: str) -> None:
        timing = skewmap(command)
        row(work, shown(timing), f"{timing.cpu_seconds:.3g} s")

    for count in (100, 1_000, 2_000, 3_000, 10_000):
        command = f"study {gauges(count)} --input-crs EPSG:5070 --out s"
        measure(f"A study of {count:,} gauges", command)
    if has_data():
        measure("A study of Europe", f"study {SHARED}/europe --out s")
    options = "--input-crs EPSG:5070 --regional-skew 0 --regional-mse 0.13 --report floods.html"
    measure("Floods, limits and report for 10,000 gauges", f"apply {gauges(10_000)} {options}")


def main() -> None:
    study_times()
    point_times()
    gauge_times()
    against_exact()
    trials_against_exact()
