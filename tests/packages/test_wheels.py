"""The wheels, each installed by pip into a fresh environment outside the checkout."""

import json
import re
import sys
from pathlib import Path

import pytest
from support import (
    LINUX_WHEEL,
    NATIVE,
    ROOT,
    VERSION,
    WINDOWS_WHEEL,
    assert_alike,
    assert_same_map,
    run,
)

# Wine 8 lacks functions of the C library that NumPy 2 calls.
UNDER_WINE = ["numpy<2", "geopandas", "tzdata", "xarray"]
MAIN_JOB = """
import json, os, sys, skewmap
folder = skewmap.map(os.path.join("examples", "dez.csv"), out=sys.argv[1])
assert folder._repr_png_()[1:4] == b"PNG"
gauges = skewmap.stations("examples/synthetic")
answers = []
for method in (skewmap.InverseDistance, skewmap.Spline, skewmap.Kriging):
    model = method(crs="EPSG:4326").fit(gauges, "skew")
    grid = model.grid(cell="20km")
    answers += [model.leave_one_out(), grid.values, skewmap.isolines(grid, 0.2).bounds.values]
answers.append(skewmap.flood_frequency([n * n for n in range(5, 40)]).floods["upper"])
print(json.dumps([answer.tolist() for answer in answers]))
"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin/pip", "install", "-q", "--no-compile", LINUX_WHEEL)
    return folder


def test_the_command_maps_with_no_gdal_of_the_systems(environment, misleading_data):
    arguments = ["map", "examples/dez.csv", "--crs", "EPSG:32639", "--out"]
    tracing = {"LD_DEBUG": "libs"} | misleading_data
    said = run(environment / "bin/skewmap", *arguments, "wheel", env=tracing).stderr
    loaded = [Path(path) for path in re.findall(r"calling init: (\S+)", said)]
    geographic = [path for path in loaded if re.match("lib(gdal|proj|geos|tiff)", path.name)]
    assert geographic and all(path.is_relative_to(environment) for path in geographic), loaded
    assert "Broken" not in said
    run(NATIVE, *arguments, "native")
    assert_same_map("wheel", "native")
    assert "with its unit" in run(environment / "bin/skewmap", "map", "--cell=5", status=2).stderr


def test_the_wheel_needs_no_more_than_manylinux_2_28_promises(environment):
    (folder,) = environment.glob("lib/*/site-packages/skewmap/bin")
    engine = folder.with_name("_engine.abi3.so")
    listing = run("objdump", "-p", folder / "skewmap", engine, *folder.glob("*.so*")).stdout
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", listing)) <= 28
    needed = set(re.findall(r"NEEDED +(\S+?)\.so", listing))
    promised = {"libc", "libm", "libdl", "libpthread", "librt", "libgcc_s", "libstdc++", "libutil"}
    bundled = {path.name.partition(".so")[0] for path in folder.glob("*.so*")}
    assert needed - promised - bundled <= {"ld-linux-x86-64"}


def test_the_python_package_passes_its_tests(environment):
    needs = [f"{LINUX_WHEEL}[all]", "distributed", "matplotlib", "pytest", "scikit-learn"]
    run(environment / "bin/pip", "install", "-q", "--no-compile", *needs)
    run(environment / "bin/pytest", "-q", "-p", "no:cacheprovider", ROOT / "python/tests")


def test_pip_builds_the_last_commit_from_its_git_address(environment):
    run(sys.executable, "-m", "venv", "venv")
    # Nothing of the system's GDAL can be found. The compiled crates are kept for the next time.
    settings = {"PKG_CONFIG_LIBDIR": "", "CARGO_TARGET_DIR": str(ROOT / "target/from-source")}
    needs = [f"git+{ROOT.as_uri()}", "geopandas", "xarray"]
    run("venv/bin/pip", "install", "-q", "--no-compile", *needs, env=settings, timeout=3600)
    assert_maps_and_grids(["venv/bin/python"], environment)


def assert_maps_and_grids(python, environment):
    """As the native program and the Linux wheel do."""
    run(environment / "bin/pip", "install", "-q", "--no-compile", f"{LINUX_WHEEL}[all]")
    found = json.loads(run(*python, "-c", MAIN_JOB, "found").stdout)
    expected = json.loads(run(environment / "bin/python", "-c", MAIN_JOB, "expected").stdout)
    assert_alike(found, expected)
    run(NATIVE, "map", "examples/dez.csv", "--out", "native")
    assert_same_map("found", "native")


def test_the_windows_wheel_gives_the_command_and_the_package(windows_python, environment):
    run(*windows_python, "-m", "venv", "entorno ñ")
    python, command = (["wine", f"entorno ñ/Scripts/{name}.exe"] for name in ("python", "skewmap"))
    download = ["-q", "--only-binary=:all:", "--platform=win_amd64", "--python-version=3.12"]
    run(sys.executable, "-m", "pip", "download", *download, "--dest=wheels", *UNDER_WINE)
    offline = ["--no-index", "--find-links=wheels", "--no-compile", "--disable-pip-version-check"]
    run(*python, "-m", "pip", "install", *offline, WINDOWS_WHEEL, *UNDER_WINE)
    assert run(*command, "--version").stdout.split() == ["skewmap", VERSION]
    assert "with its unit" in run(*command, "map", "--cell=5", status=2).stderr
    assert_maps_and_grids(python, environment)
