"""Packs the Python package, with the engine and the program inside it."""

import shutil
import sys
from pathlib import Path

from common import ROOT, VERSION, WORK, emptied, output_of

METADATA = f"""\
Metadata-Version: 2.4
Name: skewmap
Version: {VERSION}
Summary: Surfaces and isolines from points, regional flood skew maps, and design floods
Author: The skewmap authors
License: MIT. The libraries that come with it have their own licences, in NOTICES.txt.
License-File: NOTICES.txt
Classifier: Topic :: Scientific/Engineering :: GIS
Classifier: Topic :: Scientific/Engineering :: Hydrology
Classifier: Typing :: Typed
Requires-Python: >=3.10
Requires-Dist: numpy>=1.23
Requires-Dist: pandas>=1.5
Provides-Extra: all
Requires-Dist: dask[array]; extra == "all"
Requires-Dist: geopandas>=1; extra == "all"
Requires-Dist: rioxarray; extra == "all"
Description-Content-Type: text/markdown

"""


def pack(bundle: Path, engine: Path, platform: str, out: Path) -> str:
    """Returns the name of the wheel, which is put in the folder `out`."""
    folder = emptied(WORK / "wheel")
    package = folder / "skewmap"
    compiled = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "python" / "skewmap", package, ignore=compiled)
    # In the checkout it is a link, which git on Windows writes as text.
    shutil.copy(ROOT / "crates/skewmap/qgis/skewmap_qgis/runner.py", package / "_runner.py")
    shutil.copy(engine, package / ("_engine.pyd" if engine.suffix == ".dll" else "_engine.abi3.so"))
    shutil.copytree(bundle, package / "bin")

    about = folder / f"skewmap-{VERSION}.dist-info"
    (about / "licenses").mkdir(parents=True)
    (package / "bin" / "NOTICES.txt").rename(about / "licenses" / "NOTICES.txt")
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    (about / "METADATA").write_text(METADATA + manual, encoding="utf-8")
    (about / "entry_points.txt").write_text("[console_scripts]\nskewmap = skewmap.__main__:main\n")
    tag = f"cp310-abi3-{platform}"
    (about / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: skewmap\nRoot-Is-Purelib: false\nTag: {tag}\n"
    )
    output_of(sys.executable, "-m", "wheel", "pack", folder, f"--dest-dir={out.absolute()}")
    return f"skewmap-{VERSION}-{tag}.whl"
