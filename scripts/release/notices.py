"""The licences that go with the program. Run by itself, it prints those of the program alone."""

import json
from collections import defaultdict
from pathlib import Path

import libraries
from common import ROOT, System, output_of

# Each library that GDAL brings, with the Debian package that has the text of its licence.
LIBRARIES = {
    "Boost": "libboost-dev",
    "curl": "libcurl4-openssl-dev",
    "Expat": "libexpat1-dev",
    "FreeXL": "libfreexl-dev",
    "GEOS": "libgeos-dev",
    "json-c": "libjson-c-dev",
    "Lerc": "liblerc-dev",
    "libgeotiff": "libgeotiff-dev",
    "libjpeg-turbo": "libjpeg62-turbo-dev",
    "libkml": "libkml-dev",
    "liblzma": "liblzma-dev",
    "libpng": "libpng-dev",
    "libtiff": "libtiff-dev",
    "libxml2": "libxml2-dev",
    "minizip": "libminizip-dev",
    "OpenSSL": "libssl-dev",
    "Qhull": "libqhull-dev",
    "SpatiaLite": "libspatialite-dev",
    "SQLite": "libsqlite3-dev",
    "uriparser": "liburiparser-dev",
    "zlib": "zlib1g-dev",
}
COMMON_LICENCES = ["Apache-2.0", "LGPL-2.1", "MPL-1.1"]
ORIGIN = f"""\
The files beside the program are GDAL {libraries.GDAL_VERSION}, PROJ and the libraries below.
They are unchanged from the wheel of pyogrio {libraries.PYOGRIO}, where vcpkg builds them.

GEOS and GNU libiconv (copyright Free Software Foundation) are under the LGPL 2.1. SpatiaLite and
FreeXL are under the MPL 1.1 or the LGPL 2.1. skewmap loads them as shared libraries, which you may
replace with your own build. The recipe that names each version and its source is the folder `ci`
of https://github.com/geopandas/pyogrio, at the tag v{libraries.PYOGRIO}."""


def section(title: str, text: str) -> str:
    return f"\n\n==== {title} ====\n\n{text.strip()}\n"


def of_program(system: System) -> str:
    """skewmap's own, and those of the crates and the font that are built into it."""
    choice = ["--package=skewmap", "--edges=normal", f"--target={system.target}"]
    tree = output_of("cargo", "tree", "--locked", "--prefix=none", *choice)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = output_of("cargo", "metadata", "--locked", "--format-version=1")
    owners: dict[str, list[str]] = defaultdict(list)
    for crate in json.loads(metadata)["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            folder = Path(crate["manifest_path"]).parent
            files = sorted(path for path in folder.rglob("LICEN[CS]E*") if path.is_file())
            for text in [path.read_text(errors="replace") for path in files] or [crate["license"]]:
                owners[text.strip()].append(crate["name"])
    sections = [section(", ".join(names), text) for text, names in owners.items()]
    return (ROOT / "LICENSE").read_text() + "".join(sections)


def of_bundle(system: System) -> str:
    data = libraries.unpacked(system) / "pyogrio"
    files = {"GDAL": data / "gdal_data/LICENSE.TXT", "PROJ": data / "proj_data/copyright"}
    for name, package in LIBRARIES.items():
        files[name] = Path("/usr/share/doc", package, "copyright")
    if system == System.WINDOWS:
        files["MinGW-w64's start-up code"] = Path("/usr/share/doc/mingw-w64-common/copyright")
        files["Microsoft Visual C++ runtime"] = libraries.visual_c_licence()
    for name in COMMON_LICENCES:
        files[name] = Path("/usr/share/common-licenses", name)
    sections = [section(name, path.read_text(errors="replace")) for name, path in files.items()]
    return of_program(system) + section("GDAL and its libraries", ORIGIN) + "".join(sections)


if __name__ == "__main__":
    print(of_program(System.LINUX))
