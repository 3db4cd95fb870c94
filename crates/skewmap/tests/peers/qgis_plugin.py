"""The plugin's zip, installed and run in real QGIS."""

import json
import sys
import zipfile
from pathlib import Path

import common
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)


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
    assert feedback.isCanceled() and not results and not Path("no/skew.tif").exists()


def main():
    common.skewmap("qgis-plugin")
    zipfile.ZipFile("skewmap-qgis.zip").extractall("plugins")
    sys.path += ["plugins", f"{QgsApplication.pkgDataPath()}/python/plugins"]
    import skewmap
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = skewmap.classFactory(None)
    plugin.initGui()
    common.write_boundary()
    common.rename_first_gauges()
    table = Path("examples/synthetic/stations.csv").absolute().as_uri()
    stations = QgsVectorLayer(f"{table}?xField=lon&yField=lat&crs=EPSG:4326", "s", "delimitedtext")
    check_study_and_apply(stations, "examples/synthetic/peaks.csv")
    stations.setSubsetString("lat < 35")
    check_map(stations)
    check_failure_and_cancelling(stations)
    plugin.unload()


application = QgsApplication([], False)
application.initQgis()
main()
application.exitQgis()
