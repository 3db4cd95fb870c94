"""The Windows zip, unpacked and run under wine."""

import codecs
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from support import (
    NATIVE,
    ROOT,
    WINDOWS_ZIP,
    assert_alike,
    assert_same_map,
    rows,
    run,
    snapshot,
    unzipped,
)

DEZ = ["map", "examples/dez.csv", "--out", "m"]
# Made-up gauges, with names that no one Windows code page holds.
ACCENTED = """id,name,lon,lat,skew,years
a,Río Añil,-90,30,-0.3,30
b,Łódź,-89,30,0.1,40
c,دز,-90,31,0.2,50
d,Þjórsá,-89,31,0.45,60
"""


@pytest.fixture(scope="module")
def skewmap(drive_c):
    return ["wine", unzipped(WINDOWS_ZIP, drive_c / "Programas de José") / "skewmap.exe"]


@pytest.mark.parametrize(
    "arguments",
    [
        "map examples/dez.csv",
        "map examples/dez.csv --method spline --crs EPSG:32639 --format gpkg",
        "study examples/synthetic",
    ],
)
def test_maps_agree_with_linux_whatever_data_qgis_points_at(skewmap, misleading_data, arguments):
    run(*skewmap, *arguments.split(), "--out", "windows", env=misleading_data)
    run(NATIVE, *arguments.split(), "--out", "linux")
    assert_same_map("windows", "linux")


def test_exports_and_the_pdf_lie_where_linux_puts_them(skewmap):
    arguments = ["map", "examples/dez.csv", "--crs", "EPSG:32639", "--export", "shp,kmz,dxf"]
    run(*skewmap, *arguments, "--title", "Río Añil", "--out", "windows")
    run(NATIVE, *arguments, "--title", "Río Añil", "--out", "linux")

    def count_and_extent(path):
        listing = run("ogrinfo", "-so", "-al", path).stdout
        lines = re.findall(r"^(?:Feature Count|Extent): (.*)", listing, re.MULTILINE)
        return re.findall(r"-?[\d.]+", " ".join(lines))

    for layer in ("isolines", "bands"):
        for kind in ("shp", "kmz", "dxf"):
            expected = count_and_extent(f"linux/{layer}.{kind}")
            assert len(expected) == 5
            assert_alike(count_and_extent(f"windows/{layer}.{kind}"), expected, f"{layer}.{kind}")

    def place(path):
        return json.loads(run("gdalinfo", "-json", path).stdout)["geoTransform"]

    assert_alike(place("windows/map.pdf"), place("linux/map.pdf"))
    assert "Río Añil" in run("pdftotext", "windows/map.pdf", "-").stdout


def test_floods_agree_with_peakfq_and_with_linux(skewmap):
    reference = shutil.copytree(ROOT / "fixtures/peakfq-reference", Path("reference"))
    floods = rows(run(*skewmap, "apply", r"reference\gauges.psf").stdout)
    assert_alike(floods, rows(run(NATIVE, "apply", "reference/gauges.psf").stdout))
    expected = rows((reference / "expected.csv").read_text())
    assert [row["id"] for row in floods] == [row["station"] for row in expected]
    for found, row in zip(floods, expected):
        for flood in ("q10", "q100"):
            assert float(found[flood]) == pytest.approx(float(row[flood]), rel=0.001)


def test_a_bridges_basin_agrees_with_linux(skewmap):
    bridge = ["apply", "--point=-42.0323,33.0568", "--dem=examples/valley/dem.asc"]
    bridge += ["--regional-skew=0.1", "--regional-mse=0.2"]
    found = rows(run(*skewmap, *bridge).stdout)
    assert float(found[0]["area_km2"]) > 1
    assert_alike(found, rows(run(NATIVE, *bridge).stdout))


def test_a_write_that_fails_leaves_the_earlier_map_whole(skewmap):
    run(*skewmap, *DEZ)
    before = snapshot("m")
    # With the signal ignored, a write past the limit fails as on a full disk.
    limited = ["bash", "-c", """trap '' XFSZ; ulimit -f 100; exec "$@" """, "-"]
    assert "free space" in run(*limited, *skewmap, *DEZ, "--power=3", status=1).stderr
    assert snapshot("m") == before


def hold(python, path):
    """Opens a file as QGIS and Excel do, which keeps others from replacing it."""
    script = "import sys; file = open(sys.argv[1]); print(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    holder = subprocess.Popen([*python, "-c", script, path], **pipes)
    assert holder.stdout.readline()
    return holder


def start_writing(skewmap, cell):
    environment = os.environ | {"SKEWMAP_STOP_FILE": "stop"}
    command = [*skewmap, *DEZ, "--cell", cell]
    writer = subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True)
    while not Path("m/.skewmap-draft").exists():
        assert writer.poll() is None
        time.sleep(0.005)
    return writer


def test_an_open_file_is_named_and_nothing_changes(skewmap, windows_python):
    run(*skewmap, *DEZ)
    before = snapshot("m")
    with hold(windows_python, "m/skew.tif"):
        said = run(*skewmap, *DEZ, "--power=3", status=1).stderr
    assert "skew.tif: cannot be replaced" in said and "close it" in said
    assert snapshot("m") == before

    # Opened only once the work has begun, it stops the replacing halfway.
    with start_writing(skewmap, "30m") as writer, hold(windows_python, "m/stations.geojson"):
        assert "stations.geojson: cannot be replaced" in writer.communicate()[1]
    assert snapshot("m") == before

    run(*skewmap, *DEZ, "--power=3")
    assert snapshot("m")["skew.tif"] != before["skew.tif"]


def test_the_folder_is_locked_and_a_cancelled_run_leaves_no_trace(skewmap):
    run(*skewmap, *DEZ)
    before = snapshot("m")
    with start_writing(skewmap, "8m") as writer:
        try:
            assert "another skewmap" in run(*skewmap, *DEZ, status=1).stderr
        finally:
            Path("stop").touch()
    assert writer.returncode != 0 and snapshot("m") == before


def test_drives_backslashes_spaces_and_accents_travel_to_linux_and_back(skewmap, drive_c):
    project = drive_c / "Río Añil (2) [ł]"
    (project / "datos").mkdir(parents=True)
    (project / "datos/estación 1.csv").write_text(ACCENTED)
    ring = [[-90.2, 29.9], [-88.8, 29.9], [-89.5, 31.3], [-90.2, 29.9]]
    Path("b.json").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    run("ogr2ogr", project / "datos/límite ł.shp", "b.json")
    there = r"C:\Río Añil (2) [ł]"
    inputs = [rf"{there}\datos\estación 1.csv", rf"--boundary={there}\datos\límite ł.shp"]
    run(*skewmap, "map", *inputs, "--format=gpkg", "--out", f"{there}\\mapa ñ\\")
    run(*skewmap, "map", *inputs, "--out", "on another drive")
    for folder in (project / "mapa ñ", "on another drive"):
        for name, content in snapshot(folder).items():
            assert not re.search(rb"\\\\\?\\|//\?/", content) or name.endswith(
                ("tif", "png", "pdf")
            )
    run(*skewmap, "map", "--config", r"on another drive\settings.toml")

    moved = shutil.move(project, Path("moved"))
    run(NATIVE, "map", "--config", moved / "mapa ñ/settings.toml", "--out", moved / "linux")
    assert_same_map(moved / "mapa ñ", moved / "linux")
    run(*skewmap, "map", "--config", r"moved\linux\settings.toml", "--out", r"moved\again")
    assert_same_map(moved / "again", moved / "linux")
    site = ["apply", "--point=-89.5,30.5", "--map"]
    on_linux = rows(run(NATIVE, *site, moved / "mapa ñ").stdout)
    assert_alike(rows(run(*skewmap, *site, r"moved\linux").stdout), on_linux)
    assert on_linux[0]["regional_skew"]


def test_each_system_replaces_the_others_folder_without_leftovers(skewmap):
    study = ["study", "examples/dez.csv", "--cell=5km", "--out=m"]
    for first, second in ((skewmap, [NATIVE]), ([NATIVE], skewmap)):
        run(*first, *study)
        run(*second, *DEZ, "--outputs=raster")
        listed = json.loads(Path("m/summary.json").read_bytes())["files"]
        assert set(snapshot("m")) == {*listed, "summary.json", ".skewmap-files"}


def test_the_first_releases_folder_opens(skewmap):
    folder = shutil.copytree(ROOT / "fixtures/map-v1", Path("v1"))
    site = ["apply", "examples/dez.csv", "--map", folder]
    assert_alike(rows(run(*skewmap, *site).stdout), rows(run(NATIVE, *site).stdout))


def test_tables_are_marked_for_excel(skewmap):
    Path("s.csv").write_text(ACCENTED)
    printed = run(*skewmap, "stations", "s.csv").stdout
    assert printed.startswith("\ufeffid,") and rows(printed)[1]["name"] == "Łódź"
    run(*skewmap, "stations", "s.csv", "--csv", "t.csv")
    assert Path("t.csv").read_bytes().startswith(codecs.BOM_UTF8)


def test_wildcards_are_expanded_and_brackets_are_not(skewmap):
    for name, station in (("s[1].CSV", "a"), ("s1.csv", "b")):
        Path(name).write_text(f"id,skew,years\n{station},0.1,30\n")
    for pattern, expected in (("s*.csv", "ab"), ("s[1].CSV", "a"), ("s[1]*", "a")):
        table = rows(run(*skewmap, "stations", pattern).stdout)
        assert "".join(row["id"] for row in table) == expected


def test_a_missing_driver_is_named(skewmap):
    run(NATIVE, *DEZ, "--cell=5km")
    run("gdal_translate", "-q", "m/skew.tif", "skew.nc")
    said = run(*skewmap, "contour", "skew.nc", "--out=c", status=1).stderr
    assert "no driver for netCDF" in said and "GeoTIFF" in said


def test_every_library_is_there_or_is_microsofts(skewmap):
    """Wine has its own Visual C++ runtime, so a run would not show that it is needed."""
    folder = skewmap[1].parent
    of_windows = "advapi32 bcrypt bcryptprimitives crypt32 iphlpapi kernel32 ntdll ole32 oleaut32"
    of_windows += " odbc32 psapi secur32 shell32 user32 userenv ws2_32"
    known = {f"{name}.dll" for name in of_windows.split()}
    known |= {path.name.lower() for path in folder.glob("*.dll")}
    listing = run("x86_64-w64-mingw32-objdump", "-p", skewmap[1], *folder.glob("*.dll")).stdout
    needed = set(re.findall(r"dll name: (\S+)", listing.lower()))
    runtime = {"msvcp140.dll", "vcruntime140.dll", "vcruntime140_1.dll"}
    assert {name for name in needed - known if not name.startswith("api-ms-win-")} == runtime
    first = (folder / "READ-FIRST.txt").read_text().lower()
    assert all(name in first for name in runtime) and "vc_redist.x64.exe" in first
