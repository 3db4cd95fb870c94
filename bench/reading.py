"""The reader: tables laid out in random ways, a million points, and a long series."""

import datetime

import numpy as np
from harness import WORK, heading, programs, row, run, run_self_timed, shown, skewmap, stations

DAYS = 14_610
SITES = 2_900


def daily_flows() -> str:
    """Writes just under 1 GiB of synthetic flows: forty years at each site."""
    first = datetime.date(1980, 10, 1)
    flows = np.random.default_rng(1).integers(10, 9_000, DAYS)
    days = [f",{first + datetime.timedelta(day)},{flow}\n" for day, flow in enumerate(flows)]
    with (WORK / "daily.csv").open("w") as table:
        table.write("site_no,date,flow\n")
        for site in range(SITES):
            table.writelines(f"0{1_000_000 + site}{day}" for day in days)
    return "daily.csv"


def main() -> None:
    print("\n## 20,000 generated tables\n")
    print(run(f"{programs()['layouts']} 20000", repeats=1).printed, end="")

    heading("Reading", "Work", "Cost")
    command = f"{programs()['reading']} {stations(1_000_000)} value weight"
    timings = [run_self_timed(command) for _ in range(3)]
    best = min(timings, key=lambda timing: timing.seconds)
    row("1,000,000 points, the reading alone", shown(best))
    series = daily_flows()
    timing = skewmap(f"stations {series} --at-site moments")
    row(f"{DAYS * SITES:,} daily flows to skews, whole process", shown(timing))
    (WORK / series).unlink()
