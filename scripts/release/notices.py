"""The licences that go with the program. Run by itself, it prints those of the program alone."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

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
# How each system's bundle has the libraries, and so how one of them can be replaced.
LINKING = {
    System.LINUX: """\
They are unchanged, and are all linked into the one file libgdal. skewmap loads that as a shared
library. To replace one of them, build GDAL with it, and put the result in that file's place.""",
    System.WINDOWS: """\
One thing is changed: they ask for Microsoft's msvcp140.dll by its usual name, and not for the
wheel's renamed copy. No part of Microsoft's runtime is included. skewmap loads the DLL files as
shared libraries, each of which you may replace with your own build.""",
}
# These crates are packed without their licence files. These are their holders.
COPYRIGHTS = {
    "equator": "Copyright (c) 2023 sarah",
    "faer": "Copyright (c) 2026 sarah quiñones el kazdadi",
    "gdal": "Copyright (c) 2014 Alex Morega",
    "nano-gemm": "Copyright (c) sarah quiñones el kazdadi",
}
LICENCE_FILES = ("LICENSE", "LICENCE", "UNLICENSE", "COPYING", "COPYRIGHT", "NOTICE")


def origin(system: System) -> str:
    return f"""\
The files beside the program are GDAL {libraries.GDAL_VERSION}, PROJ and the libraries below.
They come from the wheel of pyogrio {libraries.PYOGRIO}, where vcpkg builds them.
{LINKING[system]}

GEOS and GNU libiconv (copyright Free Software Foundation) are under the LGPL 2.1. SpatiaLite and
FreeXL are under the MPL 1.1 or the LGPL 2.1. The recipe that names each version and its source is
the folder `ci` of https://github.com/geopandas/pyogrio, at the tag v{libraries.PYOGRIO}."""


def licences_of(crate: dict[str, Any]) -> list[str]:
    """The texts that it is packed with. One that lacks its own gets MIT's, with its holder."""
    files = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
    files = [
        path for path in files if path.is_file() and path.name.upper().startswith(LICENCE_FILES)
    ]
    texts = [path.read_text(errors="replace") for path in files if path.suffix != ".rs"]
    # faer's files, such as COPYING.EIGEN.MPL2, are those of the work that it draws on.
    if any(not path.name.startswith("COPYING.") for path in files):
        return texts
    if "MIT" not in crate["license"]:
        sys.exit(f"{crate['name']} has no licence file; add its text in {__file__}")
    authors = ", ".join(author.partition(" <")[0] for author in crate["authors"])
    line = f"Copyright (c) {authors or 'the authors of ' + crate['name']}"
    for family, known in COPYRIGHTS.items():
        if crate["name"] == family or crate["name"].startswith(f"{family}-"):
            line = known
    terms = (ROOT / "LICENSE").read_text().partition("Permission is")
    return [f"MIT License\n\n{line}\n\n{terms[1]}{terms[2]}", *texts]


def section(title: str, text: str) -> str:
    return f"\n\n==== {title} ====\n\n{text.strip()}\n"


def of_program(system: System) -> str:
    """skewmap's own, and those of the crates, font and Leaflet in the program and the engine."""
    choice = ["-pskewmap", "-pskewmap-python", "--edges=normal", f"--target={system.target}"]
    tree = output_of("cargo", "tree", "--locked", "--prefix=none", *choice)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = output_of("cargo", "metadata", "--locked", "--format-version=1")
    owners: dict[str, list[str]] = defaultdict(list)
    for crate in json.loads(metadata)["packages"]:
        if crate["source"] and (crate["name"], f"v{crate['version']}") in linked:
            for text in licences_of(crate):
                owners[text.strip()].append(crate["name"])
    sections = [section(", ".join(names), text) for text, names in owners.items()]
    sections.append(section("Leaflet", (ROOT / "crates/report/leaflet/LICENSE").read_text()))
    return (ROOT / "LICENSE").read_text() + "".join(sections)


def of_bundle(system: System) -> str:
    data = libraries.unpacked(system) / "pyogrio"
    files = {"GDAL": data / "gdal_data/LICENSE.TXT", "PROJ": data / "proj_data/copyright"}
    for name, package in LIBRARIES.items():
        files[name] = Path("/usr/share/doc", package, "copyright")
    if system == System.WINDOWS:
        files["MinGW-w64's start-up code"] = Path("/usr/share/doc/mingw-w64-common/copyright")
    for name in COMMON_LICENCES:
        files[name] = Path("/usr/share/common-licenses", name)
    sections = [section(name, path.read_text(errors="replace")) for name, path in files.items()]
    return (
        of_program(system) + section("GDAL and its libraries", origin(system)) + "".join(sections)
    )


if __name__ == "__main__":
    print(of_program(System.LINUX))
