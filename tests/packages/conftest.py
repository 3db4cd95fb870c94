"""Each test runs in a scratch folder that holds the example data."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from support import NATIVE, ROOT, run

# Wine 8 lacks this library of Windows, from which Rust takes its random numbers.
RANDOM_NUMBERS = """
unsigned char SystemFunction036(void *, unsigned long);
int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
"""
# The first two offer to download Mono and Gecko. Python asks the third for the system's version,
# which crashes wine 8. The debugger would keep a crashed program waiting.
TURNED_OFF = "mscoree,mshtml,wbemprox,winedbg.exe="


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(NATIVE, "example", "examples")


@pytest.fixture(scope="session")
def drive_c(tmp_path_factory):
    """Starts a Windows of its own under wine, and gives the folder that stands for C:."""
    prefix = tmp_path_factory.mktemp("wine")
    settings = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": TURNED_OFF, "LC_ALL": "C.UTF-8"}
    os.environ.update(settings, WINEPREFIX=str(prefix))
    subprocess.run(["wineserver", "--persistent"], check=True)
    subprocess.run(["wineboot", "--init"], check=True)
    library = prefix / "drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-xc", "-", "-ladvapi32", "-o", library]
        subprocess.run(compiler, input=RANDOM_NUMBERS, text=True, check=True)
    yield prefix / "drive_c"
    subprocess.run(["wineserver", "--kill"], check=False)
    shutil.rmtree(prefix, ignore_errors=True)


@pytest.fixture(scope="session")
def windows_python(drive_c):
    return ["wine", ROOT / "target/windows-python/python.exe", "-B", "-X", "utf8"]


@pytest.fixture
def misleading_data():
    """As QGIS sets them for its own GDAL. Debian's proj.db is too old for the bundled PROJ."""
    Path("drivers").mkdir()
    for name in ("gdal_Broken.so", "gdal_Broken.dll"):
        Path("drivers", name).write_text("no library")
    drivers = str(Path("drivers").absolute())
    folders = {"PROJ_DATA": "/usr/share/proj", "PROJ_LIB": "/usr/share/proj", "GDAL_DATA": drivers}
    return folders | {"GDAL_DRIVER_PATH": drivers, "GDAL_FILENAME_IS_UTF8": "NO"}
