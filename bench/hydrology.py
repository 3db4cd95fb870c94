"""Whole commands on real gauges, timed."""

import shlex

from harness import DATA, WORK, heading, row, shown, skewmap

SHARED = shlex.quote(str(DATA))
GULF = f"{SHARED}/gulf/stations.csv {SHARED}/gulf/peaks.csv"


def has_data() -> bool:
    if not DATA.exists():
        print(f"\nSkipped: {DATA} is absent.")
    return DATA.exists()


def times() -> None:
    heading("Whole commands", "Work", "Cost")
    boundary = f"--boundary {SHARED}/boundaries/mississippi.geojson"
    commands = [
        ("The Mississippi map", f"map {SHARED}/mississippi/stations.csv {boundary} --out m"),
        ("Bulletin 17C at the 951 Gulf gauges", f"stations {GULF}"),
        ("Their floods, with limits", f"apply {GULF} --regional-skew 0 --regional-mse 0.13"),
        ("A study of the 702 US gauges from their peaks", f"study {SHARED}/conus --out s"),
        ("The same from their skews, so without other years", "study conus.csv --out s"),
    ]
    if has_data():
        (WORK / "conus.csv").write_text(skewmap(f"stations {SHARED}/conus").printed)
        for work, command in commands:
            row(work, shown(skewmap(command)))
