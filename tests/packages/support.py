"""The files that `make dist` built, and ways to run and compare them."""

import csv
import io
import json
import os
import subprocess
import zipfile
from pathlib import Path

import pytest
import tomllib

ROOT = Path(__file__).resolve().parents[2]
VERSION = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
# Built against the system's GDAL, and held to the references by the other tests.
NATIVE = ROOT / "target" / "release" / "skewmap"
LINUX_WHEEL = ROOT / "dist" / f"skewmap-{VERSION}-cp310-abi3-manylinux_2_28_x86_64.whl"
WINDOWS_WHEEL = ROOT / "dist" / f"skewmap-{VERSION}-cp310-abi3-win_amd64.whl"
WINDOWS_ZIP = ROOT / "dist" / f"skewmap-{VERSION}-windows-x86_64.zip"
SMALL_PLUGIN = ROOT / "dist" / f"skewmap-qgis-{VERSION}.zip"
LINUX_PLUGIN = ROOT / "dist" / f"skewmap-qgis-{VERSION}-linux-x86_64.zip"
WINDOWS_PLUGIN = ROOT / "dist" / f"skewmap-qgis-{VERSION}-windows-x86_64.zip"


def run(*command, status=0, env=None, timeout=900, **options):
    """Fails unless the command ends with `status`. `env` adds to the environment."""
    done = subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=os.environ | (env or {}),
        timeout=timeout,
        **options,
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "panicked" not in done.stderr
    return done


def unzipped(archive, folder):
    """As QGIS unpacks a plugin: without the files' permissions."""
    with zipfile.ZipFile(archive) as opened:
        opened.extractall(folder)
        return Path(folder, Path(opened.namelist()[0]).parts[0])


def snapshot(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def rows(table):
    return list(csv.DictReader(io.StringIO(table.removeprefix("\ufeff"))))


def cells(raster):
    """As GDAL itself reads them."""
    run("gdal_translate", "-q", "-of", "ENVI", raster, "cells.bin")
    return memoryview(Path("cells.bin").read_bytes()).cast("f").tolist()


def assert_alike(found, expected, where=""):
    """Numbers within 1e-5, of their size if that is over 1, and all else equal."""
    if isinstance(expected, dict):
        assert found.keys() == expected.keys(), where
        for key in expected:
            assert_alike(found[key], expected[key], f"{where}/{key}")
    elif isinstance(expected, list):
        assert len(found) == len(expected), where
        for place, (ours, theirs) in enumerate(zip(found, expected)):
            assert_alike(ours, theirs, f"{where}/{place}")
    elif found != expected:
        assert float(found) == pytest.approx(float(expected), rel=1e-5, abs=1e-5), where


def assert_same_map(found, expected):
    summary = json.loads(Path(expected, "summary.json").read_bytes())
    assert_alike(json.loads(Path(found, "summary.json").read_bytes()), summary)
    for name in summary["files"]:
        ours, theirs = Path(found, name), Path(expected, name)
        if name.endswith(".tif"):
            assert_alike(cells(ours), cells(theirs), name)
        elif name.endswith(".csv"):
            assert_alike(rows(ours.read_text()), rows(theirs.read_text()), name)
        elif name == "stations.geojson":
            assert_alike(json.loads(ours.read_bytes()), json.loads(theirs.read_bytes()), name)
        else:
            assert ours.stat().st_size > 0, name
