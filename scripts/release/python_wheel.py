"""Packs the Python package, with the program inside it."""

import shutil
import sys
from pathlib import Path

from common import DIST, ROOT, VERSION, WORK, System, emptied, output_of

METADATA = f"""\
Metadata-Version: 2.4
Name: skewmap
Version: {VERSION}
Summary: Regional flood skew maps from river gauges, and design floods from them
Author: The skewmap authors
License: MIT. The libraries that come with it have their own licences, in NOTICES.txt.
License-File: NOTICES.txt
Classifier: Topic :: Scientific/Engineering :: GIS
Classifier: Topic :: Scientific/Engineering :: Hydrology
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: pandas>=1.5
Description-Content-Type: text/markdown

"""


def pack(bundle: Path, system: System) -> None:
    folder = emptied(WORK / "wheel")
    compiled = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "python" / "skewmap", folder / "skewmap", ignore=compiled)
    shutil.copytree(bundle, folder / "skewmap" / "bin")
    about = folder / f"skewmap-{VERSION}.dist-info"
    (about / "licenses").mkdir(parents=True)
    (folder / "skewmap" / "bin" / "NOTICES.txt").rename(about / "licenses" / "NOTICES.txt")
    (about / "METADATA").write_text(METADATA + (ROOT / "docs" / "python.md").read_text())
    (about / "entry_points.txt").write_text("[console_scripts]\nskewmap = skewmap.__main__:main\n")
    (about / "WHEEL").write_text(
        "Wheel-Version: 1.0\nGenerator: skewmap\nRoot-Is-Purelib: false\n"
        f"Tag: py3-none-{system.platform}\n"
    )
    output_of(sys.executable, "-m", "wheel", "pack", folder, f"--dest-dir={DIST}")
