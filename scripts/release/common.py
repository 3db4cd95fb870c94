"""The places, systems and helpers that every step of a release shares."""

import enum
import re
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "packaging"
DIST = ROOT / "dist"
# Python 3.10, which may build from source, reads no TOML.
VERSION: str = re.findall(r'(?m)^version = "(.*)"', (ROOT / "Cargo.toml").read_text())[0]


class System(enum.Enum):
    """Each has Rust's name for it, a wheel's, and the program's file name."""

    LINUX = ("x86_64-unknown-linux-gnu", "manylinux_2_28_x86_64", "skewmap")
    WINDOWS = ("x86_64-pc-windows-msvc", "win_amd64", "skewmap.exe")

    def __init__(self, target: str, platform: str, program: str) -> None:
        self.target, self.platform, self.program = target, platform, program

    @property
    def label(self) -> str:
        return f"{self.name.lower()}-x86_64"


def output_of(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=ROOT, text=True)


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def conda_packages(platform: str, package: str, *options: str) -> Path:
    """Installs a package of conda-forge into a folder of its own, once."""
    folder = WORK / package.replace("=", "-")
    if not any(folder.glob(f"conda-meta/{package.partition('=')[0]}-*.json")):
        shutil.rmtree(folder, ignore_errors=True)
        channel = ["--override-channels", "--channel=conda-forge", f"--platform={platform}"]
        output_of("micromamba", "create", "-yq", f"--prefix={folder}", *channel, *options, package)
    return folder
