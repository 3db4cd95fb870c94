"""No package holds what may not be passed on, and each has the notices that it owes."""

import re
import zipfile

import pytest
from support import LINUX_PLUGIN, LINUX_WHEEL, WINDOWS_PLUGIN, WINDOWS_WHEEL, WINDOWS_ZIP

PACKAGES = [WINDOWS_ZIP, WINDOWS_WHEEL, WINDOWS_PLUGIN, LINUX_WHEEL, LINUX_PLUGIN]
pytestmark = pytest.mark.parametrize("package", PACKAGES, ids=lambda path: path.name)


def test_microsofts_runtime_is_left_out(package):
    names = zipfile.ZipFile(package).namelist()
    assert not [name for name in names if re.search("msvc|vcruntime|concrt|ucrt", name.lower())]


def test_the_notices_name_every_holder(package):
    archive = zipfile.ZipFile(package)
    (name,) = [name for name in archive.namelist() if name.endswith("NOTICES.txt")]
    parts = re.split(r"^==== (.*) ====$", archive.read(name).decode(), flags=re.MULTILINE)
    texts = {}
    for titles, text in zip(parts[1::2], parts[2::2]):
        for title in titles.split(", "):
            texts[title] = texts.get(title, "") + text
    for title in ("faer", "gdal", "gdal-sys", "nano-gemm", "equator", "zopfli", "GDAL", "GEOS"):
        assert re.search(r"Copyright:? (\(c\)|\d)", texts[title], flags=re.IGNORECASE), title
    assert "Mozilla Public License" in texts["faer"] and "Tennessee" in texts["faer"]
    assert texts["pyo3"] and texts["numpy"] and texts["PROJ"] and texts["LGPL-2.1"]
    is_one_file = "the one file libgdal" in texts["GDAL and its libraries"]
    assert is_one_file == ("linux" in package.name)
