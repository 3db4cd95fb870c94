"""The wheels, each installed by pip into a fresh environment outside the checkout."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from support import LINUX_WHEEL, NATIVE, ROOT, VERSION, WINDOWS_WHEEL, assert_same_map, run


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


def test_the_program_needs_no_more_than_manylinux_2_28_promises(environment):
    (folder,) = environment.glob("lib/*/site-packages/skewmap/bin")
    listing = run("objdump", "-p", folder / "skewmap", *folder.glob("*.so*")).stdout
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", listing)) <= 28
    needed = set(re.findall(r"NEEDED +(\S+?)\.so", listing))
    promised = {"libc", "libm", "libdl", "libpthread", "librt", "libgcc_s", "libstdc++", "libutil"}
    bundled = {path.name.partition(".so")[0] for path in folder.glob("*.so*")}
    assert needed - promised - bundled <= {"ld-linux-x86-64"}


def test_the_python_functions(environment):
    run(environment / "bin/pip", "install", "-q", "--no-compile", "pytest", "geopandas")
    for source in (ROOT / "python/tests/test_functions.py", ROOT / "docs/python.md"):
        shutil.copy(source, ".")
    run(environment / "bin/python", "-m", "pytest", "-q", "test_functions.py")


def test_the_windows_wheel_gives_the_command_and_the_functions(windows_python):
    run(*windows_python, "-m", "venv", "entorno ñ")
    python, command = (["wine", f"entorno ñ/Scripts/{name}.exe"] for name in ("python", "skewmap"))
    offline = ["--no-index", "--no-deps", "--disable-pip-version-check"]
    run(*python, "-m", "pip", "install", *offline, WINDOWS_WHEEL)
    assert run(*command, "--version").stdout.split() == ["skewmap", VERSION]
    assert "with its unit" in run(*command, "map", "--cell=5", status=2).stderr
    script = (
        r"import skewmap; print(skewmap.map(r'examples\dez.csv', out='windows')._repr_png_()[1:4])"
    )
    assert "PNG" in run(*python, "-c", script).stdout
    run(NATIVE, "map", "examples/dez.csv", "--out", "linux")
    assert_same_map("windows", "linux")
