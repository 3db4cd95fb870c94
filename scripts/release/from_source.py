"""The build backend (PEP 517) that pip calls. Its wheel is for the computer that builds it."""

import importlib.metadata
import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import libraries
import python_wheel
from common import ROOT, VERSION, WORK, System, emptied, output_of

# Here pyogrio's GDAL can be linked as it comes, so none need be installed.
BRINGS_GDAL = platform.machine() == "x86_64" and platform.libc_ver()[0] == "glibc"


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    return [f"pyogrio=={libraries.PYOGRIO}"] if BRINGS_GDAL else []


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if shutil.which("cargo") is None:
        sys.exit("Building skewmap needs Rust, from https://rustup.rs. A wheel needs no compiler.")
    bundle = emptied(WORK / "bundle-from-source")
    built = compiled(add_gdal(bundle) if BRINGS_GDAL else {})
    shutil.copy(built["bin"], bundle)
    shutil.copy(ROOT / "LICENSE", bundle / "NOTICES.txt")
    tag = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    return python_wheel.pack(bundle, built["cdylib"], tag, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    folder = f"skewmap-{VERSION}"
    archive = Path(sdist_directory, f"{folder}.tar.gz").absolute()
    about = f"--add-virtual-file={folder}/PKG-INFO:{python_wheel.METADATA}"
    output_of("git", "archive", f"--prefix={folder}/", about, f"--output={archive}", "HEAD")
    return archive.name


def add_gdal(bundle: Path) -> dict[str, str]:
    """Returns the settings by which the program links to it."""
    source = Path(str(importlib.metadata.distribution("pyogrio").locate_file("")))
    libraries.copy_into(bundle, source, System.LINUX)
    links = emptied(WORK / "link-from-source")
    shutil.copy(libraries.gdal_in(source), links / "libgdal.so")
    return {
        "GDAL_LIB_DIR": str(links),
        "GDAL_VERSION": libraries.GDAL_VERSION,
        "RUSTFLAGS": os.environ.get("RUSTFLAGS", "") + " -Clink-arg=-Wl,-rpath,$ORIGIN",
    }


def compiled(settings: dict[str, str]) -> dict[str, Path]:
    """The program and the engine, by Cargo's words for their kinds."""
    command = ["cargo", "build", "--release", "--locked", "-pskewmap", "-pskewmap-python"]
    command.append("--message-format=json-render-diagnostics")
    messages = subprocess.check_output(command, cwd=ROOT, env=os.environ | settings)
    built = {}
    for message in map(json.loads, messages.splitlines()):
        if message["reason"] == "compiler-artifact":
            built[message["target"]["kind"][0]] = Path(message["filenames"][0])
    return built
