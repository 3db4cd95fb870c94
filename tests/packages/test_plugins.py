"""The plugin's zips, with no skewmap on the path."""

import json
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from support import (
    LINUX_PLUGIN,
    LINUX_WHEEL,
    NATIVE,
    ROOT,
    SMALL_PLUGIN,
    VERSION,
    WINDOWS_PLUGIN,
    run,
    snapshot,
    unzipped,
)

FIND = """
import sys
sys.path[:0] = ["plugins", *sys.argv[2:]]
from skewmap_qgis import program
try:
    print(program.find(sys.argv[1]))
except program.UnusableError as error:
    print(error)
"""
CANCEL = """
import pathlib, sys
sys.path.insert(0, "plugins")
from skewmap_qgis import program, runner
command = [program.find(""), "map", "examples/dez.csv", "--cell=8m", "--out=m"]
ended = runner.run(command, is_cancelled=pathlib.Path("m/.skewmap-draft").exists)
print(command[0], ended.status)
"""
# QGIS puts its plugins first on the path.
BOTH = """
import sys
sys.path[:0] = ["plugins", "site"]
import qgis.core, skewmap_qgis, skewmap
print(skewmap.Nearest().fit([(0, 0), (8, 0)], [5, 7]).predict([(6, 0)]))
"""


@pytest.fixture
def bare(tmp_path):
    """A user who has installed nothing but QGIS."""
    Path("path").mkdir()
    Path("path/dirname").symlink_to(shutil.which("dirname"))
    home = str(tmp_path)
    return {"PATH": f"{home}/path", "HOME": home, "XDG_RUNTIME_DIR": home}


@pytest.mark.parametrize("python", ["/usr/bin/python3", ROOT / "scripts/qgis-python"])
def test_the_bundled_plugin_runs_in_qgis(python, bare):
    settings = bare | {"QT_QPA_PLATFORM": "offscreen", "PROJ_NETWORK": "OFF"}
    if python == "/usr/bin/python3":
        settings |= {"PROJ_DATA": "/usr/share/proj", "GDAL_DATA": "/usr/share/gdal"}
    checks = ROOT / "crates/skewmap/tests/peers/qgis_plugin.py"
    run(python, "-B", checks, LINUX_PLUGIN, env=settings)


def test_the_windows_plugin_finds_its_program_and_cancels_it(windows_python):
    unzipped(WINDOWS_PLUGIN, "plugins")
    run(NATIVE, "map", "examples/dez.csv", "--out=m")
    before = snapshot("m")
    assert r"plugins\skewmap_qgis\bin\skewmap.exe 1" in run(*windows_python, "-c", CANCEL).stdout
    assert snapshot("m") == before


def test_the_small_plugin_suits_the_official_repository():
    names = zipfile.ZipFile(SMALL_PLUGIN).namelist()
    assert {Path(name).suffix for name in names} == {".py", ".svg", ".txt", ""}
    assert {str(Path(name).parent) for name in names} == {"skewmap_qgis"}
    assert SMALL_PLUGIN.stat().st_size < 25e6
    folder = unzipped(SMALL_PLUGIN, "plugins")
    assert "supportsQt6" not in (folder / "metadata.txt").read_text()
    # The repository's own scan, which blocks a version on any finding.
    run(sys.executable, "-m", "bandit", "--quiet", "--recursive", folder)
    run(sys.executable, "-m", "flake8", "--max-line-length=120", folder)
    secrets = run(sys.executable, "-m", "detect_secrets", "scan", "--all-files", folder).stdout
    assert json.loads(secrets)["results"] == {}


def test_the_small_plugin_finds_a_program_or_says_how_to_get_one(bare):
    def found(chosen="", *python_path):
        return run(sys.executable, "-c", FIND, chosen, *python_path, env=bare).stdout.strip()

    def pretend(version):
        Path("path/skewmap").write_text(f"#!/bin/sh\necho skewmap {version}\n")
        Path("path/skewmap").chmod(0o755)

    unzipped(SMALL_PLUGIN, "plugins")
    assert all(words in found() for words in ("not found", LINUX_PLUGIN.name, LINUX_WHEEL.name))
    pretend("0.1.0")
    assert f"is version 0.1.0, and this plugin needs {VERSION}" in found()
    assert "Correct or clear" in found("path/skewmap")
    assert found(f'"{NATIVE.parent}"') == str(NATIVE)
    site = Path("site").absolute()
    run(sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, LINUX_WHEEL)
    assert found("", site) == f"{site}/skewmap/bin/skewmap"
    pretend("12.0.0")
    assert found().endswith("path/skewmap")


def test_in_qgis_the_package_is_not_hidden_by_the_plugin(bare):
    unzipped(SMALL_PLUGIN, "plugins")
    run(sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target=site", LINUX_WHEEL)
    settings = bare | {"QT_QPA_PLATFORM": "offscreen"}
    assert run(ROOT / "scripts/qgis-python", "-c", BOTH, env=settings).stdout.strip() == "[7.]"
