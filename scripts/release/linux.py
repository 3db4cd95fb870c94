"""Links the program and the engine for any Linux from glibc 2.28, whose symbols Zig knows."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import libraries
from common import ROOT, WORK, System


def linker() -> Path:
    """A script that links to the bundled GDAL in place of the system's."""
    gdal = libraries.gdal_in(libraries.unpacked(System.LINUX))
    folder = WORK / f"link-{gdal.name}"
    script = folder / "cc"
    if not script.exists():
        folder.mkdir(exist_ok=True)
        shutil.copy(gdal, folder / "libgdal.so")
        zig = [str(Path(sys.executable).with_name("cargo-zigbuild")), "zig", "cc", "--"]
        settings = ["-target", "x86_64-linux-gnu.2.28", f"-L{folder}", "-Wl,-rpath,$ORIGIN"]
        script.write_text(f'#!/bin/sh\nexec {shlex.join(zig + settings)} "$@"\n')
        script.chmod(0o755)
    return script


def program() -> Path:
    return build("skewmap", "--package=skewmap", "--bin=skewmap")


def engine() -> Path:
    return build("libskewmap_python.so", "--package=skewmap-python", "--lib")


def build(file_name: str, *choice: str) -> Path:
    """Only the last step differs from an ordinary build, since GDAL keeps its C interface."""
    command = ["cargo", "rustc", "--release", "--locked", *choice]
    flags = [f"-Clinker={linker()}", "-Cstrip=symbols"]
    environment = os.environ | {"CARGO_ZIGBUILD_PYTHON_PATH": sys.executable}
    subprocess.run([*command, "--", *flags], cwd=ROOT, env=environment, check=True)
    # The next ordinary build takes this file's place.
    return (ROOT / "target" / "release" / file_name).replace(WORK / file_name)
