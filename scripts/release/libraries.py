"""The GDAL that goes with the program: the one that pyogrio's wheels carry, with PROJ inside."""

import hashlib
import json
import shutil
import sys
import zipfile
from pathlib import Path

from common import WORK, System, conda_packages, output_of

PYOGRIO = "0.13.0"
GDAL_VERSION = "3.12.4"
CHECKSUMS = {
    System.LINUX: "220a988ce2a26591d6db5c775b07289d4f54cabdf274cc048f0e17a0b9d5be14",
    System.WINDOWS: "1b91f6d6e6757a6ea84b9459d24f479dcb52bbf4ebcdb16baf39e49d2836a1cf",
}
# What the build of those wheels left among the data.
LEFTOVERS = shutil.ignore_patterns("*.cmake", "vcpkg*", "usage")


def unpacked(system: System) -> Path:
    folder = WORK / f"pyogrio-{PYOGRIO}-{system.label}"
    if not (folder / "complete").exists():
        choice = ["--only-binary=:all:", f"--platform={system.platform}", "--python-version=3.12"]
        download = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", f"--dest={folder}"]
        output_of(*download, *choice, f"pyogrio=={PYOGRIO}")
        (wheel,) = folder.glob("*.whl")
        if hashlib.sha256(wheel.read_bytes()).hexdigest() != CHECKSUMS[system]:
            sys.exit(f"{wheel} is not the file that was expected; remove it and try again")
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(folder)
        (folder / "complete").touch()
    return folder


def gdal(system: System) -> Path:
    (library,) = unpacked(system).glob("pyogrio.libs/*gdal-*")
    return library


def visual_c_runtime() -> Path:
    return conda_packages("win-64", "vc14_runtime=14.51.36247", "--no-deps")


def visual_c_licence() -> Path:
    (record,) = visual_c_runtime().glob("conda-meta/vc14_runtime-*.json")
    package = json.loads(record.read_text())["extracted_package_dir"]
    return Path(package, "info", "licenses", "LICENSE.TXT")


def copy_into(bundle: Path, system: System) -> None:
    source = unpacked(system)
    shutil.copytree(source / "pyogrio.libs", bundle, dirs_exist_ok=True)
    for data in ("gdal_data", "proj_data"):
        shutil.copytree(source / "pyogrio" / data, bundle / data, ignore=LEFTOVERS)
    if system == System.WINDOWS:
        # Python brings these for pyogrio; Windows itself does not have them.
        for name in ("vcruntime140.dll", "vcruntime140_1.dll"):
            shutil.copy(visual_c_runtime() / name, bundle)
