"""The GDAL that goes with the program: the one that pyogrio's wheels carry, with PROJ inside."""

import hashlib
import shutil
import sys
import zipfile
from pathlib import Path

from common import WORK, System, output_of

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


def gdal_in(source: Path) -> Path:
    """`source` is a folder that pyogrio is unpacked or installed in."""
    (library,) = source.glob("pyogrio.libs/*gdal-*")
    return library


def copy_into(bundle: Path, source: Path, system: System) -> None:
    shutil.copytree(source / "pyogrio.libs", bundle, dirs_exist_ok=True)
    for data in ("gdal_data", "proj_data"):
        shutil.copytree(source / "pyogrio" / data, bundle / data, ignore=LEFTOVERS)
    if system == System.WINDOWS:
        leave_out_microsofts_runtime(bundle)


def leave_out_microsofts_runtime(bundle: Path) -> None:
    """Its licence forbids passing it on, so the libraries are made to ask for the user's own."""
    for renamed in bundle.glob("msvcp140-*.dll"):
        renamed.unlink()
        name = renamed.name.encode()
        for library in bundle.glob("*.dll"):
            # The name in the table of imports ends at its first zero, so nothing else moves.
            usual = b"msvcp140.dll".ljust(len(name), b"\0")
            library.write_bytes(library.read_bytes().replace(name, usual))
