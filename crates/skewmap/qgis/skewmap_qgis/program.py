"""Finds the skewmap program. Nothing here needs QGIS."""

from __future__ import annotations

import configparser
import contextlib
import os
import re
import shutil
import sys
import time
from pathlib import Path

from . import runner

PLUGIN = Path(__file__).parent
FILE_NAME = "skewmap.exe" if os.name == "nt" else "skewmap"
SETTING = "Settings > Options > Processing > Providers > skewmap"


class UnusableError(Exception):
    """No skewmap can be run. The message says how to get one."""


def plugin_version() -> str:
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.read(PLUGIN / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]


def find(chosen: str) -> str:
    """The program that was chosen, or else the first one that suits this plugin."""
    if chosen:
        # Windows's "Copy as path" adds the quotes.
        chosen = chosen.strip().strip('"')
        found = shutil.which(os.path.join(chosen, FILE_NAME)) or shutil.which(chosen)
        problem = fault_of(found) if found else f"{chosen} is not a program."
        if found and not problem:
            return found
        raise UnusableError(f"{problem} Correct or clear the path under {SETTING}.")
    # QGIS unpacks a zip without its permissions.
    with contextlib.suppress(OSError):
        (PLUGIN / "bin" / FILE_NAME).chmod(0o755)
    problems = []
    for folder in usual_folders():
        found = shutil.which(str(folder / FILE_NAME))
        if found and (problem := fault_of(found)):
            problems.append(problem)
        elif found:
            return found
    problem = problems[0] if problems else "The skewmap program was not found."
    raise UnusableError(f"{problem} {how_to_get()}")


def usual_folders() -> list[Path]:
    """A desktop launcher's PATH lacks the folders of pip and Cargo, so they are named."""
    home = Path.home()
    wheels = [Path(folder, "skewmap", "bin") for folder in sys.path]
    folders = [PLUGIN / "bin", *wheels, *(Path(folder) for folder in os.get_exec_path())]
    folders += [home / ".local" / "bin", home / ".cargo" / "bin"]
    for pattern in ("Local/Programs/Python/*/Scripts", "Roaming/Python/*/Scripts"):
        folders += sorted(home.glob(f"AppData/{pattern}"), reverse=True)
    return [folder for folder in folders if folder.is_absolute()]


def how_to_get() -> str:
    version = plugin_version()
    system, wheel = (
        ("windows", "win_amd64") if os.name == "nt" else ("linux", "manylinux_2_28_x86_64")
    )
    return (
        f"Take one of these from skewmap's release {version} or a later one:\n"
        f"1. skewmap-qgis-{version}-{system}-x86_64.zip, which is this plugin with the program "
        "inside. Install it under Plugins > Manage and Install Plugins > Install from ZIP.\n"
        f"2. The wheel. Run: pip install skewmap-{version}-cp310-abi3-{wheel}.whl\n"
        "On another system, run in skewmap's source: cargo install --locked --path crates/skewmap\n"
        f"If you have the program already, give its path under {SETTING}."
    )


def fault_of(program: str) -> str | None:
    """A later program will do, since every release keeps the flags and fields of those before."""
    deadline = time.monotonic() + 60
    try:
        answer = runner.run(
            [program, "--version"], is_cancelled=lambda: time.monotonic() > deadline
        )
    except OSError as error:
        return f"{program} cannot be run ({error})."
    if answer.status == runner.LIBRARY_NOT_FOUND:
        raise UnusableError(answer.error)
    version = re.match(r"skewmap (\d+\.\d+\.\d+)", answer.output)
    if version is None:
        return f"{program} does not answer as skewmap ({answer.error or 'no message'})."
    if numbers_of(version[1]) < numbers_of(plugin_version()):
        return f"{program} is version {version[1]}, and this plugin needs {plugin_version()}."
    return None


def numbers_of(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
