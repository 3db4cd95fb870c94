"""Seeded inputs, timed commands, and the rows that the benchmarks print."""

import json
import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
DATA = ROOT.parent / "shared" / "data"
# The stations lie in a square of this many metres.
SIDE = 1_000_000
PROJECTED = f"--input-crs EPSG:5070 --value-column value --extent 0,0,{SIDE},{SIDE}"

Array = NDArray[np.float64]


@dataclass
class Run:
    seconds: float
    megabytes: float
    printed: str = ""
    cpu_seconds: float = 0.0


def run(command: str, repeats: int = 3) -> Run:
    """The best wall time of a whole process, and its peak memory. A slow one runs once."""
    runs: list[Run] = []
    while len(runs) < repeats and not (runs and runs[0].seconds > 5):
        start = time.perf_counter()
        # A child inherits its parent's peak, so GNU time, which is small, stands between them.
        timed = ["/usr/bin/time", "-f", "%M %U %S", "-o", "used.txt", *shlex.split(command)]
        done = subprocess.run(timed, cwd=WORK, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(f"{command} failed:\n{done.stderr}")
        kilobytes, user, system = map(float, (WORK / "used.txt").read_text().split())
        runs.append(Run(seconds, kilobytes / 1024, done.stdout, user + system))
    return min(runs, key=lambda each: each.seconds)


def run_self_timed(command: str) -> Run:
    """For a program that prints the seconds of its own work first."""
    # These hold OpenBLAS to an older, slower kernel.
    whole = run(f"env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE {command}", repeats=1)
    return Run(float(whole.printed.split()[0]), whole.megabytes, whole.printed)


@cache
def programs() -> dict[str, str]:
    command = (
        "cargo build --release --locked --package skewmap --package skewmap-ingest --bins"
        " --package skewmap-grid --bench fields"
        " --bench kernels --bench simulation --bench layouts --bench reading"
        " --message-format json-render-diagnostics"
    )
    messages = subprocess.check_output(command.split(), cwd=ROOT, text=True).splitlines()
    built = (message for message in map(json.loads, messages) if message.get("executable"))
    return {each["target"]["name"]: shlex.quote(each["executable"]) for each in built}


def skewmap(arguments: str) -> Run:
    return run(f"{programs()['skewmap']} {arguments}")


def kernel(task: str, source: str, numbers: str = "") -> tuple[Run, Array]:
    timing = run_self_timed(f"{programs()['kernels']} {task} {source} ours.f32 {numbers}")
    return timing, floats("ours.f32")


def floats(name: str) -> Array:
    return np.fromfile(WORK / name, dtype="<f4").astype(np.float64)


def raster(name: str) -> Array:
    run(f"gdal_translate -q -of ENVI -ot Float32 {name} raster.f32", repeats=1)
    return floats("raster.f32")


def wave(x: Array, y: Array) -> Array:
    return 0.5 * np.sin(x / 1.3e5) * np.cos(y / 1.7e5)


def stations(count: int, layout: str = "even") -> str:
    """Writes synthetic stations, a wave plus noise.

    `layout` is even, clustered, degrees, or unweighted for even ones that all weigh 1.
    """
    rng = np.random.default_rng(count)
    places = rng.uniform(0, SIDE, (count, 2))
    if layout == "clustered":
        places = places[rng.integers(0, 20, count)] + rng.normal(0, SIDE / 100, (count, 2))
    values = wave(places[:, 0], places[:, 1]) + rng.normal(0, 0.3, count)
    if layout == "degrees":
        places = places / SIDE * 9 + [-95, 30]
    name, axes = f"{layout}{count}.csv", "lon,lat" if layout == "degrees" else "x,y"
    weights = np.ones(count) if layout == "unweighted" else rng.uniform(3, 14, count)
    table = np.column_stack([places, values, weights])
    np.savetxt(WORK / name, table, "%.6f", ",", header=f"{axes},value,weight", comments="")
    return name


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def shown(timing: Run) -> str:
    return f"{timing.seconds:.3g} s, {timing.megabytes:.0f} MB"


def agree(work: str, difference: float, tolerance: float) -> str:
    if not difference <= tolerance:
        sys.exit(f"{work}: the answers differ by {difference}, and may by {tolerance}")
    return f"{difference:.0e}"


def prepare() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    os.environ["GDAL_NUM_THREADS"] = "ALL_CPUS"
    programs()
