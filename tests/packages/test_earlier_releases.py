"""What was written for each earlier release, taken from git and run against this build."""

import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
import tomllib
from support import LINUX_WHEEL, NATIVE, ROOT, run

RELEASES = {"0.1.0": "4172c3e", "0.1.1": "0cf1270"}
PUBLIC_CRATES = {
    "skewmap": "crates/skewmap",
    "skewmap-floods": "crates/floods",
    "skewmap-grid": "crates/grid",
}
# 0.1.0 had no Python package, and its plugin cannot read the later columns of `apply`.
WITH_PYTHON = [version for version in RELEASES if version != "0.1.0"]


@pytest.fixture(scope="module")
def source_of(tmp_path_factory):
    folder = tmp_path_factory.mktemp("releases")
    for version, commit in RELEASES.items():
        packed = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(folder / version)
        manifest = tomllib.loads((folder / version / "Cargo.toml").read_text())
        assert manifest["workspace"]["package"]["version"] == version
    return lambda version: folder / version


@pytest.fixture(scope="module")
def against_this_build():
    """The compiler's flags for a program that depends on the public crates."""
    build = ["cargo", "test", "--workspace", "--locked", "--no-run", "--message-format=json"]
    flags = ["--edition=2024", f"-Ldependency={ROOT}/target/debug/deps"]
    built = run(*build, cwd=ROOT, env={"CARGO_INCREMENTAL": "0"})
    for message in map(json.loads, built.stdout.splitlines()):
        name = message.get("target", {}).get("name")
        for file in message.get("filenames", []):
            if name in ("skewmap", "skewmap_grid", "tempfile") and file.endswith(".rlib"):
                flags.append(f"--extern={name}={file}")
    return flags


@pytest.mark.parametrize("version", RELEASES)
def test_its_rust_examples_run(version, source_of, against_this_build):
    examples = sorted(source_of(version).glob("examples/*.rs"))
    assert examples
    for example in examples:
        run("rustc", *against_this_build, example, "-o", "example")
        assert run("./example").stdout


@pytest.mark.parametrize("version", RELEASES)
def test_the_examples_in_its_reference_run(version, source_of, against_this_build):
    comments = []
    for crate in PUBLIC_CRATES.values():
        for file in sorted(source_of(version).glob(f"{crate}/src/**/*.rs")):
            comments += re.findall(r"^ *//[/!] ?(.*)$", file.read_text(), flags=re.MULTILINE)
    Path("reference.md").write_text("\n".join(comments))
    printed = run("rustdoc", "--test", *against_this_build, "reference.md").stdout
    assert re.search(r"ok\. [1-9]\d* passed", printed), printed


@pytest.mark.parametrize("version", RELEASES)
def test_the_public_crates_keep_their_interfaces(version, source_of):
    old = source_of(version)
    packages = [
        f"--package={name}" for name, path in PUBLIC_CRATES.items() if (old / path).exists()
    ]
    tool = [ROOT / "target/semver/bin/cargo-semver-checks", "semver-checks"]
    # Every later release must keep them, whatever its number.
    run(*tool, *packages, f"--baseline-root={old}", "--release-type=minor", cwd=ROOT)


@pytest.mark.parametrize("version", WITH_PYTHON)
def test_its_python_examples_and_tests_run(version, source_of):
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", "-q", "--no-compile", LINUX_WHEEL, "pytest", "geopandas")
    for name in ("python/tests/test_functions.py", "docs/python.md"):
        shutil.copy(source_of(version) / name, ".")
    run(Path("venv/bin/python").absolute(), "-m", "pytest", "-q", "test_functions.py")


def expect_the_added_error_raster(check):
    """The check of 0.1.1 reruns a map of latitudes, and expects no layer that is not yet open.

    From 0.1.2 on such a map has an error at each place, and the old plugin rightly loads it.
    """
    nothing = "assert not context.layersToLoadOnCompletion()"
    the_error = "assert [Path(s).name for s in context.layersToLoadOnCompletion()] == ['mse.tif']"
    text = check.read_text()
    assert text.count(nothing) == 1
    check.write_text(text.replace(nothing, the_error))


@pytest.mark.parametrize("version", WITH_PYTHON)
def test_its_plugin_runs_this_program(version, source_of, tmp_path):
    crate = source_of(version) / "crates/skewmap"
    with zipfile.ZipFile("plugin.zip", "w") as archive:
        for file in (crate / "qgis/skewmap").iterdir():
            text = file.read_text()
            if file.name == "metadata.txt":
                text = text.replace("{version}", version)
            archive.writestr(f"skewmap/{file.name}", text)
    settings = {"QT_QPA_PLATFORM": "offscreen", "PROJ_NETWORK": "OFF"}
    settings |= {"HOME": str(tmp_path), "XDG_RUNTIME_DIR": str(tmp_path)}
    settings["PATH"] = f"{NATIVE.parent}:/usr/bin:/bin"
    check = crate / "tests/peers/qgis_plugin.py"
    if version == "0.1.1":
        expect_the_added_error_raster(check)
    run("/usr/bin/python3", "-B", check, "plugin.zip", env=settings)
