"""The functions that run the commands, beside those commands."""

import csv
import http.server
import io
import json
import os
import signal
import subprocess
import sys
import threading
import time
import urllib.parse
from pathlib import Path

import geopandas
import numpy
import pandas
import pytest
import rioxarray
import shapely
import skewmap

pytestmark = [
    pytest.mark.filterwarnings("ignore::skewmap.SkewmapWarning"),
    pytest.mark.usefixtures("examples"),
]


def command(line):
    return subprocess.check_output([sys.executable, "-m", "skewmap", *line.split()], text=True)


def printed(line):
    return list(csv.DictReader(io.StringIO(command(line))))


@pytest.fixture
def five():
    """Synthetic."""
    return pandas.DataFrame(
        {
            "id": ["007", "08", "NA", "1e5", "5"],
            "name": ["Río Añil", "=1+1", 'a, "b"', "-5", None],
            "lon": [-90, -89, -90, -89, -89.4],
            "lat": [30, 30, 31, 31, 30.6],
            "skew": [-0.3, 0.1, 0.2, 0.45, 1 / 3],
            "years": [30, 40, 50, 60, 35],
            "unit": ["0405", "0406", "0407", "0408", "0409"],
        }
    )


def test_tables_give_the_numbers_that_files_do():
    peaks = pandas.read_csv("examples/synthetic/peaks.csv", dtype={"water_year": float})
    gauges = pandas.read_csv("examples/synthetic/stations.csv", index_col="id")
    found = skewmap.apply([peaks, gauges], regional_skew=-0.1, regional_mse=0.2, at_site="b17b")
    expected = printed(
        "apply examples/synthetic --regional-skew -0.1 --regional-mse 0.2 --at-site b17b"
    )
    assert list(found) == list(expected[0])
    for column in ("years", "weighted_skew", "q100", "q100_upper"):
        assert found[column].tolist() == [float(row[column]) for row in expected]


def test_text_stays_text_and_numbers_keep_every_digit(five):
    expected = five.set_index("id").sort_index()
    tables = [skewmap.stations(five), skewmap.stations(five, csv="for excel.csv")]
    tables += [skewmap.map(five, format=kind, cell="5km").stations for kind in ("geojson", "gpkg")]
    for table in tables:
        found = table.set_index("id").sort_index()
        assert found["name"].fillna("").tolist() == expected["name"].fillna("").tolist()
        assert found["skew"].tolist() == expected["skew"].tolist()
        assert found["unit"].tolist() == expected["unit"].tolist()
        assert found["used"].dtype == bool and found["used"].all()
    assert list(tables[2]) == list(tables[3])


def test_a_map_shows_itself_and_its_settings_make_it_again(five):
    skewmap.map(five, out="m")
    made = skewmap.map(five.head(4), out="m", title="-- a; b", levels=numpy.array([-0.1, 0.2]))
    assert made._repr_png_().startswith(b"\x89PNG") and made.summary["stations_used"] == 4
    assert len(list(made.path.glob("inputs-from-python-*"))) == 1
    command("map --config m/settings.toml --out again")
    assert Path("again/map.png").read_bytes() == made._repr_png_()
    skewmap.map(config="m/settings.toml", out="m", station_ids=True)
    assert len(list(made.path.glob("inputs-from-python-*"))) == 1

    sites = skewmap.apply(map=made, point=[(-89.5, 30.5), (-89.9, 30.1)])
    assert sites["lon"].tolist() == [-89.5, -89.9] and sites["regional_skew"].notna().all()
    assert len(skewmap.apply(map="m", point=(-89.5, 30.5))) == 1
    lines = skewmap.contour(made.path / "skew.tif", levels=[0.1], outputs=["isolines"])
    features = json.loads((lines.path / "isolines.geojson").read_text())["features"]
    assert {feature["properties"]["level"] for feature in features} == {0.1}
    assert lines._repr_png_() is None


def test_geopandas_tables_keep_their_places_and_system(five):
    places = geopandas.points_from_xy(five.pop("lon"), five.pop("lat"), crs=4326)
    gauges = geopandas.GeoDataFrame(five, geometry=places).to_crs(5070)
    area = geopandas.GeoDataFrame(geometry=[shapely.box(-89.8, 30.2, -89.2, 30.8)], crs=4326)
    made = skewmap.map(gauges, boundary=area, crs=gauges.crs)
    assert made.summary["grid"]["crs"] == "EPSG:5070"
    bands = geopandas.read_file(made.path / "bands.geojson")
    assert bands.total_bounds == pytest.approx(area.total_bounds, abs=0.001)


def test_a_variogram_is_a_dictionary_and_barriers_are_a_table(five):
    model = {"shape": "spherical", "nugget": 0, "sill": 2, "range": "300km", "ratio": 1}
    made = skewmap.map(five, value_column="years", method="kriging", variogram=model)
    field = made.summary["fits"][0]["field"]
    assert field["variogram"] == "spherical,nugget=0,sill=2,range=300km,ratio=1"
    sites = skewmap.apply(five, map=made).set_index("id")
    assert sites["value"][five["id"]].tolist() == pytest.approx(five["years"].tolist())

    ridge = shapely.LineString([(-89.7, 20), (-89.7, 40)])
    barriers = geopandas.GeoDataFrame(geometry=[ridge], crs=4326)
    made = skewmap.map(five, value_column="years", method="nearest", barriers=barriers)
    assert skewmap.apply(map=made, point=(-89.71, 30.6))["value"].tolist() == [50]


def test_a_style_is_a_dictionary_and_edited_lines_are_a_table(five):
    made = skewmap.map(five, out="m", dpi=40)
    line = shapely.LineString([(-89.7, 30.1), (-89.7, 30.9)])
    edited = geopandas.GeoDataFrame({"level": [0.25]}, geometry=[line], crs=4326)
    edited.assign(name="Canal").to_file("canals.geojson")
    figure = {"colours": ["navy", "red"], "north_arrow": False}
    figure["overlays"] = {"canals": {"label": "name"}}
    skewmap.draw(made, figure=figure, isolines=edited, overlay="canals.geojson", export=["shp"])
    picture = (made.path / "map.svg").read_text(encoding="utf-8")
    assert all(part in picture for part in ("#000080", ">0.25<", ">Canal<", "edited by hand"))
    assert 'class="north"' not in picture
    assert len(geopandas.read_file(made.path / "bands.shp")) > 1


def test_errors_and_warnings_are_pythons_own(five):
    with pytest.raises(skewmap.UsageError, match="with its unit"):
        skewmap.map(five, cell="5")
    with pytest.raises(skewmap.UsageError, match="--neighbours") as raised:
        skewmap.map(five, neigbours=5)
    assert "Usage" not in str(raised.value)
    skewmap.map(five, out="m")
    before = sorted(Path("m").rglob("*"))
    with pytest.raises(skewmap.SkewmapError, match=r"line 3.*abc"):
        skewmap.map(five.assign(skew=[0.1, "abc", 0.2, 0.3, 0.4]), out="m")
    assert sorted(Path("m").rglob("*")) == before
    with pytest.warns(skewmap.SkewmapWarning, match="--power") as caught:
        skewmap.map(five, method="mean", power=3)
    assert caught[0].filename == __file__
    with pytest.raises(skewmap.SkewmapError, match="study"):
        _ = skewmap.MapFolder("m").ranking


def test_a_layout_is_written_edited_and_read_by():
    Path("g.csv").write_text("Year,Peak (cfs)\n1990,120\n1991,340\n")
    assert "2 peaks" in skewmap.inspect("g.csv", write_layout="g.toml")
    Path("g.toml").write_text(Path("g.toml").read_text().replace('"ft3/s"', '"l/s"'))
    assert list(skewmap.stations("g.csv")["flow_unit"]) == ["ft3/s"]
    assert list(skewmap.stations("g.csv", layout="g.toml")["flow_unit"]) == ["l/s"]


def test_an_interrupt_stops_the_command_and_keeps_the_earlier_map(five):
    def interrupt():
        while not Path("m/.skewmap-draft").exists():
            time.sleep(0.005)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    skewmap.map(five, out="m")
    before = sorted(Path("m").rglob("*")), Path("m/skew.tif").read_bytes()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        skewmap.map(five, out="m", cell="6m")
    assert (sorted(Path("m").rglob("*")), Path("m/skew.tif").read_bytes()) == before


def test_the_callers_process_is_left_alone():
    script = (
        "import os, skewmap; before = dict(os.environ); skewmap.map('examples/dez.csv');"
        "assert dict(os.environ) == before and 'gdal' not in open('/proc/self/maps').read()"
    )
    os.mkdir("temporary")
    environment = os.environ | {"TMPDIR": os.path.abspath("temporary")}
    subprocess.run([sys.executable, "-c", script], env=environment, check=True)
    assert not os.listdir("temporary")


class Service(http.server.BaseHTTPRequestHandler):
    """A mock of USGS's, with one synthetic gauge."""

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.do_GET()

    def do_GET(self):
        site = "USGS-09990001"
        about = [{"monitoring_location_name": "CREEK", "hydrologic_unit_code": "0405"}]
        if "monitoring-locations" not in urllib.parse.urlparse(self.path).path:
            peak = {"monitoring_location_id": site, "parameter_code": "00060"}
            about = [
                peak | {"water_year": year, "time": f"{year}-03-15", "value": str(year * 37 % 400)}
                for year in range(1971, 2000)
            ]
        place = {"type": "Point", "coordinates": [-85, 43]}
        features = [{"id": site, "properties": each, "geometry": place} for each in about]
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({"features": features, "links": []}).encode())


def test_fetch_gives_tables_and_an_input():
    server = http.server.HTTPServer(("127.0.0.1", 0), Service)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    service = f"http://127.0.0.1:{server.server_port}"
    got = skewmap.fetch(bbox=(-86, 42, -84, 44), service=service, daily=True)
    server.shutdown()
    assert got.daily["date"].tolist() == got.peaks["date"].tolist()
    assert got.stations[["id", "hydrologic_unit"]].values.tolist() == [["09990001", "0405"]]
    assert got.peaks["water_year"].tolist() == list(range(1971, 2000))
    assert skewmap.stations(got).equals(skewmap.stations(got.stations, got.peaks))


def test_a_folder_is_drawn_again_and_remembers_its_style():
    made = skewmap.map("examples/dez.csv", out="m", cell="3km", dpi=40)
    before = Path("m/map.png").read_bytes()
    roads = geopandas.GeoDataFrame(geometry=[shapely.box(48.5, 33, 49, 33.5)], crs="EPSG:4326")
    skewmap.draw(made, title="Dez", overlay=roads)
    drawn = skewmap.draw("m", palette="grey")
    assert "<title>Dez" in Path("m/report.html").read_text(encoding="utf-8")
    assert "table-overlay" in Path("m/settings.toml").read_text(encoding="utf-8")
    assert drawn._repr_png_() != before
    assert skewmap.draw(drawn, reset=["title", "overlay", "palette"])._repr_png_() == before
    with pytest.raises(skewmap.SkewmapError, match="give a folder made by"):
        skewmap.draw("examples")


def test_basins_come_as_a_table_that_the_other_functions_take():
    gauges = pandas.read_csv("examples/valley/gauges.csv").assign(skew=[0.1, 0.2, 0.3])
    model = "examples/valley/dem.asc"
    found = skewmap.basins(gauges, dem=model, point=(-42.0323, 33.0568))
    assert list(found["id"][:3]) == ["V1", "V2", "V3"] and found.is_valid.all()
    # Shapely's areas and centroids, on an equal-area projection.
    flat = found.to_crs("+proj=laea +lon_0=-42 +lat_0=33")
    assert numpy.allclose(flat.area / 1e6, found["area_km2"], rtol=1e-5)
    assert numpy.allclose(flat.centroid.to_crs(4326).x, found["centroid_lon"], atol=1e-4, rtol=0)
    assert found.geometry[0].covers(found.geometry[1])

    folder = skewmap.map(found, method="mean", outputs="raster")
    assert folder.summary["stations_at_centroid"] == 3
    with rioxarray.open_rasterio(model) as heights:
        array = heights.squeeze().rio.write_crs(4326)
        bridge = skewmap.apply(
            point=(-42.0323, 33.0568), dem=array, regional_skew=0, regional_mse=1
        )
    assert bridge["area_km2"][0] == found["area_km2"][3]
    written = skewmap.basins(gauges, dem=[model], out="b.geojson")
    assert list(written["downstream"]) == ["", "V1", "V1"]


def test_one_gauge_takes_its_choices_by_id_and_a_published_skew(tmp_path):
    flows = [100 + year * 37 % 400 for year in range(1950, 1990)]
    peaks = pandas.DataFrame({"id": "007", "water_year": range(1950, 1990), "peak": flows})
    history = {"007": ["1900-1919:2000", "1920-1949:1500"]}
    with pytest.warns(skewmap.SkewmapWarning, match="no regional skew"):
        alone = skewmap.apply(peaks, perception=history, low_threshold={"007": 150})
    assert alone.loc[0, ["threshold_years", "low_outlier_threshold"]].tolist() == [50, 150]
    name = skewmap.skews(point=(-93.6, 42))["name"].item()
    with pytest.warns(skewmap.SkewmapWarning):
        weighted = skewmap.apply(peaks, sites=["007"], regional_skew=name)
    assert weighted["regional_skew"].item() == -0.4


def test_a_study_of_floods_gives_them_at_bridges():
    study = skewmap.study("examples/rivers", floods=True, flood_area="200km2", outputs="raster")
    assert study.flood_methods.set_index("method")["rmse"].idxmin() == "kriging"
    equations = study.flood_equations.query("method == 'ols' and return_period == 100")
    gauges = pandas.read_csv(study.path / "flood_gauges.csv")
    line = numpy.polyfit(numpy.log10(gauges["area_km2"]), numpy.log10(gauges["q100"]), 1)
    assert numpy.allclose(equations[["log(area_km2)", "constant"]], line, atol=1e-6)

    sites = skewmap.apply(map=study, point=[(-42, 33), (-42, 33)], area=["200km2", "20km2"])
    mapped = study.flood_raster.interp(x=-42, y=33)
    assert sites["q100"][0] == pytest.approx(float(mapped), rel=0.01)
    assert list(sites["floods_from"]) == ["region"] * 2 and sites["q100"][1] < sites["q100"][0] / 4
    with pytest.raises(skewmap.SkewmapError, match="floods=True"):
        _ = skewmap.map("examples/dez.csv", outputs="raster").flood_equations
