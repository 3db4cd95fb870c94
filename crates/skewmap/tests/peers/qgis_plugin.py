"""The plugin's zip, installed and run in real QGIS. An argument names a zip to use instead."""

import contextlib
import http.server
import importlib
import json
import os
import shutil
import sys
import threading
import urllib.parse
import zipfile
from pathlib import Path
from unittest.mock import patch

import common
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop


class Feedback(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushInfo(self, line):
        self.lines.append(line)

    pushWarning = pushConsoleInfo = pushInfo


def run(algorithm, feedback, **parameters):
    import processing

    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    keep = {"onFinish": lambda *_: None} if algorithm != "apply" else {}
    results = processing.run(
        f"skewmap:{algorithm}", parameters, feedback=feedback, context=context, **keep
    )
    return results, context


def check_map(stations):
    feedback = Feedback()
    results, context = run(
        "map", feedback, STATIONS=stations, SKEW_COLUMN="true_skew", BOUNDARY="boundary.geojson",
        METHOD=1, CRS="EPSG:32623", OUTPUT=str(Path("a b; c").absolute()),
    )  # fmt: skip
    summary = json.loads(Path(results["OUTPUT"], "summary.json").read_text())
    assert summary["method"] == "spline" and summary["grid"]["crs"] == "EPSG:32623"
    assert summary["stations_used"] == stations.featureCount() < 120
    assert any(line.startswith("warning:") for line in feedback.lines)
    from processing.gui.Postprocessing import handleAlgorithmResults

    algorithm = QgsApplication.processingRegistry().algorithmById("skewmap:map")
    assert handleAlgorithmResults(algorithm, context, feedback)
    loaded = {layer.name(): layer for layer in QgsProject.instance().mapLayers().values()}
    assert loaded["Skew bands"].renderer().type() == "graduatedSymbol"
    assert loaded["Regional skew"].renderer().type() == "singlebandpseudocolor"
    assert loaded["Isolines"].labelsEnabled() and len(loaded) == 4
    check_second_run(stations, results["OUTPUT"], loaded["Regional skew"])
    check_draw(results["OUTPUT"], loaded["Isolines"])


def check_draw(folder, open_lines):
    before = open_lines.featureCount()
    raster = Path(folder, "skew.tif").read_bytes()
    results, context = run("draw", Feedback(), MAP=folder, INTERVAL=0.25, PALETTE=4)
    assert open_lines.featureCount() > before
    assert not any("isolines" in source for source in context.layersToLoadOnCompletion())
    assert "Again" in Path(results["REPORT"]).read_text(encoding="utf-8")
    assert 'palette = "viridis"' in Path(folder, "settings.toml").read_text()
    assert Path(results["SKEW"]).read_bytes() == raster


def check_second_run(stations, folder, open_raster):
    middle = open_raster.extent().center()
    assert abs(open_raster.dataProvider().sample(middle, 1)[0]) < 2
    _, context = run(
        "map", Feedback(), STATIONS=stations, VALUE_COLUMN="lat", CRS="EPSG:32623", INTERVAL=0.5,
        EXTENT="-45,-39,31,35 [EPSG:4326]", MASK="hull", SMOOTH="none", TITLE="Again",
        OUTPUT=folder,
    )  # fmt: skip
    assert 31 < open_raster.dataProvider().sample(middle, 1)[0] < 35
    added = {Path(source).name for source in context.layersToLoadOnCompletion()}
    assert added == {"mse.tif", "std_error.tif"}, added
    assert len(list(Path(folder).glob("inputs-from-qgis-*"))) == 1
    check_layers_are_let_go(stations, folder, open_raster)
    common.skewmap("map --out again --config", f"{folder}/settings.toml")
    assert Path("again/skew.tif").read_bytes() == Path(folder, "skew.tif").read_bytes()

    lines = str(Path("lines").absolute())
    results, context = run(
        "contour", Feedback(), RASTER="again/skew.tif", OPTIONS="--format gpkg", OUTPUT=lines
    )
    assert results["ISOLINES"].endswith("map.gpkg|layername=isolines")
    assert len(context.layersToLoadOnCompletion()) == 2


def open_files(folder):
    links = (Path(os.path.realpath(link)) for link in Path("/proc/self/fd").iterdir())
    return [link.name for link in links if link.parent == Path(folder)]


def check_layers_are_let_go(stations, folder, open_raster):
    """As on Windows, and from a background task, as the toolbox runs it."""
    from skewmap_qgis import command, open_layers

    layers = QgsProject.instance().mapLayers().values()
    open_raster.renderer().setOpacity(0.4)
    before = [(layer.source(), layer.renderer().type()) for layer in layers]
    assert "skew.tif" in open_files(folder)
    held = []

    def refuse(*_):
        held.append(open_files(folder))
        raise QgsProcessingException("refused")

    context, feedback = QgsProcessingContext(), Feedback()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().algorithmById("skewmap:map")
    given = {"STATIONS": stations, "OUTPUT": folder}
    with (
        patch.object(open_layers, "OPEN_FILES_ARE_HELD", True),
        patch.object(command, "run", refuse),
    ):
        task, waiting = (
            QgsProcessingAlgRunnerTask(algorithm, given, context, feedback),
            QEventLoop(),
        )
        task.executed.connect(waiting.quit)
        QgsApplication.taskManager().addTask(task)
        waiting.exec()
        with contextlib.suppress(QgsProcessingException):
            run("map", Feedback(), **given)
    assert held == [[], []], held
    assert [(layer.source(), layer.renderer().type()) for layer in layers] == before
    assert all(layer.isValid() for layer in layers) and open_raster.renderer().opacity() == 0.4


def check_steering(stations):
    fault = QgsVectorLayer("LineString?crs=EPSG:4326", "fault", "memory")
    line = QgsFeature()
    line.setGeometry(QgsGeometry.fromWkt("LineString(-42.01 20, -42.01 45)"))
    fault.dataProvider().addFeature(line)
    given = {"STATIONS": stations, "VALUE_COLUMN": "lat", "CELL": "0.1deg"}
    given["OUTPUT"] = str(Path("steered").absolute())
    results, _ = run("map", Feedback(), METHOD=11, BARRIERS=fault, BOUNDS="0,90", **given)
    assert "Nearest station, with barriers" in Path(results["REPORT"]).read_text(encoding="utf-8")
    results, _ = run(
        "map", Feedback(), METHOD=8, VARIOGRAM="spherical,ratio=1", TRANSFORM=0, LOG_OFFSET=1,
        EXCEED=33, **given,
    )  # fmt: skip
    summary = json.loads(Path("steered/summary.json").read_text())
    assert summary["fits"][0]["field"]["variogram"].startswith("spherical")
    assert results["STD_ERROR"].endswith("std_error.tif") and Path(results["EXCEEDANCE"]).exists()
    assert not list(Path("steered").rglob("barriers.gpkg"))
    results, _ = run("apply", Feedback(), STATIONS=stations, MAP=given["OUTPUT"], OUTPUT="memory:")
    assert max(abs(site["value"] - site["lat"]) for site in results["OUTPUT"].getFeatures()) < 0.1
    run(
        "contour", Feedback(), RASTER="steered/skew.tif", ROUND=True, MIN_RING="20km",
        SMOOTH="auto", CRS="EPSG:32623", OUTPUT=str(Path("round").absolute()),
    )  # fmt: skip
    assert "round = true" in Path("round/settings.toml").read_text()


def check_fields(stations):
    """Each of these was once only to be typed under More options."""
    from skewmap_qgis.fields import ADVANCED

    definition = (
        QgsApplication.processingRegistry().algorithmById("skewmap:map").parameterDefinition
    )
    assert definition("LAYOUT").flags() & ADVANCED and not definition("LEVELS").flags() & ADVANCED
    folder = Path("fields").absolute()
    given = {"STATIONS": stations, "CELL": "0.1deg", "OUTPUT": str(folder)}
    run(
        "map", Feedback(), VALUE_COLUMN="true_skew", METHOD=8, VARIOGRAM_SHAPE=1,
        VARIOGRAM_NUGGET=0, VARIOGRAM_RANGE="400km", VARIOGRAM_RATIO=1, LEVELS="-0.2,0,0.2",
        PALETTE=1, EXPORT=[0, 2], SUBTITLE="A=B", **given,
    )  # fmt: skip
    settings = (folder / "settings.toml").read_text()
    for entry in ("spherical,nugget=0,range=400km,ratio=1", "[-0.2, 0, 0.2]", "brown-green", "A=B"):
        assert entry in settings, settings
    assert (folder / "bands.shp").exists() and (folder / "isolines.dxf").exists()

    lines = QgsVectorLayer(str(folder / "isolines.geojson"))
    lines.setSubsetString("level = 0")
    run("draw", Feedback(), MAP=str(folder), EDITED_ISOLINES=lines, STYLE=1, STATION_VALUES=True)
    picture = (folder / "map.svg").read_text(encoding="utf-8")
    assert "edited by hand" in picture and 'class="station"' in picture

    given["OUTPUT"] = str(Path("regressed").absolute())
    rasters = [str(folder / "skew.tif")]
    results, _ = run(
        "map", Feedback(), VALUE_COLUMN="lat", METHOD=5, COVARIATES=["true_skew"],
        COVARIATE_RASTER=rasters, **given,
    )  # fmt: skip
    assert Path(results["SKEW"]).exists()


def check_leading_zeros():
    """QGIS takes the ids of a CSV file for numbers, unless it is told not to."""
    for name in ("stations", "peaks"):
        text = Path(f"examples/synthetic/{name}.csv").read_text().replace("\nS", "\n01314")
        Path(f"padded {name}.csv").write_text(text)
    table = Path("padded stations.csv").absolute().as_uri()
    layer = QgsVectorLayer(f"{table}?xField=lon&yField=lat&crs=EPSG:4326", "p", "delimitedtext")
    assert next(layer.getFeatures())["id"] == 1314001
    QgsProject.instance().addMapLayer(layer)
    layer.selectByExpression("id = 1314002")
    for stations, count in (
        (layer, 120),
        (QgsProcessingFeatureSourceDefinition(layer.id(), True), 1),
    ):
        results, _ = run(
            "apply", Feedback(), STATIONS=stations, PEAKS="padded peaks.csv", OUTPUT="memory:",
            REGIONAL_SKEW="0", REGIONAL_MSE="0.1",
        )  # fmt: skip
        sites = {site["id"]: site for site in results["OUTPUT"].getFeatures() if site.hasGeometry()}
        assert len(sites) == count and sites["01314002"]["q100"] > 0
    QgsProject.instance().removeMapLayer(layer)


def check_fetch():
    """Against a service on loopback that has no gauges."""
    asked = []

    class Service(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b'{"type": "FeatureCollection", "features": [], "links": []}')

    server = http.server.HTTPServer(("127.0.0.1", 0), Service)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    options = f"--service http://127.0.0.1:{server.server_port}"
    with contextlib.suppress(QgsProcessingException):
        run("fetch", Feedback(), BBOX="-86,-85,42,43 [EPSG:4326]", OPTIONS=options, OUTPUT="got")
    server.shutdown()
    assert "bbox=-86,42,-85,43" in urllib.parse.unquote(asked[0]), asked


def check_study_and_apply(stations, peaks):
    feedback, folder = Feedback(), str(Path("study").absolute())
    run("study", feedback, STATIONS=stations, PEAKS=peaks, CELL="0.1deg", OUTPUT=folder)
    assert any("Adopted:" in line for line in feedback.lines)
    results, _ = run(
        "apply", feedback, STATIONS=stations, PEAKS=peaks, MAP=folder, OUTPUT="memory:"
    )
    sites = {site["id"]: site for site in results["OUTPUT"].getFeatures()}
    assert sites["S002"]["name"] == "=1+1" and sites["S002"]["q100"] > sites["S002"]["q2"] > 0
    assert sites["S002"].geometry().asPoint().x() == sites["S002"]["lon"]


def check_one_gauge():
    """Peaks alone, with a history; then a published skew."""
    given = {"PEAKS": "examples/synthetic/peaks.csv", "SITES": "S001", "OUTPUT": "memory:"}
    results, _ = run(
        "apply", Feedback(), PERCEPTION="1900-1949:9000; 1950-1959:12000",
        FLOW_INTERVAL="1913:9500-11000", REPORT=str(Path("one.html").absolute()), **given,
    )  # fmt: skip
    (site,) = results["OUTPUT"].getFeatures()
    assert (site["skew_option"], site["threshold_years"]) == ("station", 59)
    assert "9500" in Path(results["REPORT"]).read_text()
    feedback = Feedback()
    results, _ = run("skews", feedback, POINT="-93.6,42 [EPSG:4326]")
    assert results["NAMES"] == "iowa" and any("sir20135086" in line for line in feedback.lines)
    results, _ = run("apply", Feedback(), REGIONAL_SKEW="iowa", SKEW_OPTION=2, **given)
    assert [site["weighted_skew"] for site in results["OUTPUT"].getFeatures()] == [-0.4]


def check_basins():
    """After the study. The layer comes styled, serves as an input, and is not loaded twice."""
    from processing.gui.Postprocessing import handleAlgorithmResults

    given = {"DEM": "examples/valley/dem.asc", "POINT": "-42.0323,33.0568 [EPSG:4326]"}
    algorithm = QgsApplication.processingRegistry().algorithmById("skewmap:basins")
    project = QgsProject.instance()
    for name in ("b.gpkg", "b.geojson"):
        for _ in range(2):
            _, context = run(
                "basins", Feedback(), STATIONS="examples/valley/gauges.csv",
                OUTPUT=str(Path(name).absolute()), **given,
            )  # fmt: skip
            assert handleAlgorithmResults(algorithm, context, Feedback())
        [layer] = project.mapLayersByName("Basins")
        assert layer.renderer().type() == "RuleRenderer" and layer.labelsEnabled()
        assert [basin.geometry().isGeosValid() for basin in layer.getFeatures()] == [True] * 4
        skews = []
        for sites in ({"STATIONS": layer}, given):
            results, _ = run("apply", Feedback(), MAP="study", OUTPUT="memory:", **sites)
            bridges = results["OUTPUT"].getFeatures("id like 'point%'")
            skews += [bridge["regional_skew"] for bridge in bridges]
        assert len(skews) == 2 and abs(skews[0] - skews[1]) < 1e-5, skews
        project.removeMapLayer(layer)


def check_floods_at_a_bridge():
    feedback, folder = Feedback(), str(Path("floods").absolute())
    rivers = {"STATIONS": "examples/rivers/stations.csv", "PEAKS": "examples/rivers/peaks.csv"}
    results, _ = run(
        "study", feedback, FLOODS=True, FLOOD_METHOD=3, FLOOD_AREA="50km2", CELL="0.1deg",
        OUTPUT=folder, **rivers,
    )  # fmt: skip
    assert any("gls: log(q100) = " in line for line in feedback.lines)
    assert results["Q100"].endswith("q100.tif")
    assert QgsVectorLayer(results["Q100_ISOLINES"]).featureCount() > 2
    bridge = {"POINT": "-42,33 [EPSG:4326]", "AREA": "120km2"}
    results, _ = run("apply", Feedback(), MAP=folder, OUTPUT="memory:", **bridge)
    (site,) = results["OUTPUT"].getFeatures()
    assert site["flood_source"].startswith("The GLS equations")
    assert site["q100_lower"] < site["q100"] < site["q100_upper"]


def check_inspect(stations):
    """The written layout is edited, and then read by."""
    peaks = "examples/synthetic/peaks.csv"
    feedback, layout = Feedback(), Path("layout.toml").absolute()
    run("inspect", feedback, STATIONS=stations, PEAKS=peaks, OUTPUT=str(layout))
    assert any("120 stations" in line for line in feedback.lines), feedback.lines
    layout.write_text(layout.read_text().replace('role = "peak"', 'role = "peak", unit = "l/s"'))
    results, _ = run(
        "apply", feedback, PEAKS=peaks, LAYOUT=str(layout), OUTPUT="memory:",
        STATIONS=stations, OPTIONS="--regional-skew 0 --regional-mse 0.1",
    )  # fmt: skip
    assert {site["flow_unit"] for site in results["OUTPUT"].getFeatures()} == {"l/s"}


def check_failure_and_cancelling(stations):
    given = {"STATIONS": stations, "SKEW_COLUMN": "true_skew", "OUTPUT": str(Path("no").absolute())}
    try:
        run("map", Feedback(), CELL="5", **given)
    except QgsProcessingException as error:
        assert "with its unit" in str(error)
    else:
        raise AssertionError("a cell without a unit was accepted")
    feedback = Feedback()
    feedback.progressChanged.connect(lambda percent: percent and feedback.cancel())
    results, _ = run("map", feedback, CELL="30m", **given)
    assert feedback.isCanceled() and not results and not any(Path("no").iterdir())


def check_takeover():
    """The earlier plugin is this one in a folder named `skewmap`, with nothing to take over."""
    from qgis import utils

    assert not Path("plugins/skewmap").exists()
    shutil.copytree("plugins/skewmap_qgis", "plugins/skewmap", ignore=lambda *_: ["bin"])
    Path("plugins/skewmap/earlier.py").write_text("def turn_off(): pass")
    sys.path.insert(0, str(Path("plugins").absolute()))
    importlib.invalidate_caches()
    utils.plugin_paths = sys.path[:1]
    utils.updateAvailablePlugins()
    for folder in ("skewmap", "skewmap_qgis"):
        assert utils.loadPlugin(folder) and utils.startProcessingPlugin(folder)
        provider = QgsApplication.processingRegistry().providerById("skewmap")
        assert type(provider).__module__ == f"{folder}.provider"
    assert utils.active_plugins == ["skewmap_qgis"] and "skewmap" not in sys.modules
    assert utils.unloadPlugin("skewmap_qgis")


def main():
    if not sys.argv[1:]:
        common.skewmap("qgis-plugin")
    zipfile.ZipFile([*sys.argv, "skewmap-qgis.zip"][1]).extractall("plugins")
    sys.path += [str(Path("plugins").absolute()), f"{QgsApplication.pkgDataPath()}/python/plugins"]
    import skewmap_qgis
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = skewmap_qgis.classFactory(None)
    plugin.initGui()
    common.PROGRAM = skewmap_qgis.program.find("")
    common.write_boundary()
    common.rename_first_gauges()
    table = Path("examples/synthetic/stations.csv").absolute().as_uri()
    stations = QgsVectorLayer(f"{table}?xField=lon&yField=lat&crs=EPSG:4326", "s", "delimitedtext")
    check_study_and_apply(stations, "examples/synthetic/peaks.csv")
    check_one_gauge()
    check_basins()
    check_floods_at_a_bridge()
    check_inspect(stations)
    stations.setSubsetString("lat < 35")
    check_map(stations)
    check_failure_and_cancelling(stations)
    check_steering(stations)
    check_fields(stations)
    check_leading_zeros()
    check_fetch()
    for name in ("LICENSE", "icon.svg"):
        assert Path("plugins/skewmap_qgis", name).stat().st_size
    plugin.unload()
    check_takeover()


application = QgsApplication([], False)
application.initQgis()
main()
application.exitQgis()
