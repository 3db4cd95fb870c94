"""Builds the Windows zip, the wheels and the plugin's zips into dist."""

import shutil
import zipfile
from pathlib import Path

import libraries
import linux
import notices
import python_wheel
import windows
from common import DIST, ROOT, VERSION, WORK, System, emptied, output_of


def bundle_of(program: Path, system: System) -> Path:
    """The program with all that it needs beside it."""
    bundle = emptied(WORK / f"bundle-{system.label}")
    libraries.copy_into(bundle, libraries.unpacked(system), system)
    shutil.copy(program, bundle / system.program)
    (bundle / "NOTICES.txt").write_text(notices.of_bundle(system))
    return bundle


def add_folder(archive: zipfile.ZipFile, folder: Path, name: str) -> None:
    for path in sorted(folder.rglob("*")):
        if path.is_file():
            archive.write(path, Path(name, path.relative_to(folder)), zipfile.ZIP_DEFLATED)


def pack_windows_zip(bundle: Path) -> None:
    with zipfile.ZipFile(DIST / f"skewmap-{VERSION}-{System.WINDOWS.label}.zip", "w") as archive:
        add_folder(archive, bundle, "skewmap")
        add_folder(archive, ROOT / "docs", "skewmap/docs")
        first = Path(__file__).with_name("READ-FIRST.txt")
        archive.writestr(f"skewmap/{first.name}", first.read_text().replace("\n", "\r\n"))
        for name in ("README.md", "CHANGELOG.md", "LICENSE"):
            archive.write(ROOT / name, f"skewmap/{name}", zipfile.ZIP_DEFLATED)


def pack_plugin(small_plugin: Path, bundle: Path, system: System) -> None:
    path = shutil.copy(small_plugin, DIST / f"skewmap-qgis-{VERSION}-{system.label}.zip")
    with zipfile.ZipFile(path, "a") as archive:
        add_folder(archive, bundle, "skewmap_qgis/bin")


def main() -> None:
    DIST.mkdir(exist_ok=True)
    bundles = {
        System.LINUX: bundle_of(linux.program(), System.LINUX),
        System.WINDOWS: bundle_of(windows.program(), System.WINDOWS),
    }
    engines = {System.LINUX: linux.engine(), System.WINDOWS: windows.engine()}
    small_plugin = DIST / f"skewmap-qgis-{VERSION}.zip"
    output_of(bundles[System.LINUX] / "skewmap", "qgis-plugin", f"--out={small_plugin}")
    pack_windows_zip(bundles[System.WINDOWS])
    for system, bundle in bundles.items():
        python_wheel.pack(bundle, engines[system], system.platform, DIST)
        pack_plugin(small_plugin, bundle, system)


if __name__ == "__main__":
    main()
