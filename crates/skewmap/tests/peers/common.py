"""Shared by the checks, which run in a scratch folder that holds the example data."""

import json
import subprocess
from pathlib import Path

PROGRAM = "skewmap"
HOSTILE = "</script><script>window.hacked=1</script>&\"'[% 1 %]"
TRIANGLE = [[-45.7, 30.3], [-38.4, 31.1], [-43.0, 35.8], [-45.7, 30.3]]
LAKE = [[-43.2, 32.0], [-43.0, 33.1], [-42.1, 32.2], [-43.2, 32.0]]


def skewmap(line, *more):
    subprocess.run([PROGRAM, *line.split(), *more], check=True, stdout=subprocess.DEVNULL)


def write_boundary():
    polygon = {"type": "Polygon", "coordinates": [TRIANGLE, LAKE]}
    Path("boundary.geojson").write_text(json.dumps(polygon))
    return polygon


def rename_first_gauges():
    path = Path("examples/synthetic/stations.csv")
    quoted = '"' + HOSTILE.replace('"', '""') + '"'
    text = path.read_text().replace("Synthetic gauge 1,", quoted + ",")
    path.write_text(text.replace("Synthetic gauge 2,", "=1+1,").replace("West", "<i>West"))
