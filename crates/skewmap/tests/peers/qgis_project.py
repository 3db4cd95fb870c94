"""Map folders in real QGIS. A folder name as argument gets pictures of the print layouts."""

import shutil
import sys
from pathlib import Path

from common import HOSTILE, rename_first_gauges, skewmap, write_boundary
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayoutExporter,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize


def check_styles(layers):
    assert all(layer.isValid() and layer.crs().isValid() for layer in layers.values())
    assert layers["stations"].renderer().type() == "RuleRenderer"
    dot = layers["stations"].renderer().rootRule().children()[0].symbol()
    assert "years" in dot.dataDefinedSize().asExpression()
    assert layers["isolines"].labelsEnabled()
    assert layers["isolines"].labeling().settings().fieldName == "level"
    ramp = layers["skew"].renderer().shader().rasterShaderFunction().colorRampItemList()
    classes = layers["bands"].renderer().ranges()
    assert [(item.label, item.color) for item in ramp] == [
        (item.label(), item.symbol().color()) for item in classes
    ]


def render(layer, project):
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(project.crs())
    settings.setExtent(project.mapLayer("skewmap_skew").extent())
    settings.setOutputSize(QSize(300, 300))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return [image.pixel(x, y) for x in range(300) for y in range(300)]


def check_overlay(layers, project):
    raster, bands = render(layers["skew"], project), render(layers["bands"], project)
    assert len(set(raster)) > 5
    # They differ only along the edges of bands.
    assert sum(a == b for a, b in zip(raster, bands)) > 0.9 * len(raster)
    for name, field in (("isolines", "level"), ("stations", "fitted")):
        way = QgsCoordinateTransform(layers[name].crs(), layers["skew"].crs(), project)
        differences = []
        for feature in layers[name].getFeatures(f'"{field}" IS NOT NULL'):
            vertices = list(feature.geometry().vertices())
            middle = vertices[len(vertices) // 2]
            place = way.transform(middle.x(), middle.y())
            value, found = layers["skew"].dataProvider().sample(place, 1)
            differences += [abs(value - feature[field])] if found else []
        assert len(differences) > 5 and max(differences) < 0.02, (name, differences)


def check(name, options):
    line = f"map examples/synthetic --method kriging --boundary boundary.geojson {options} --out m"
    skewmap(line, "--title", HOSTILE)
    shutil.move("m", name)
    project = QgsProject.instance()
    assert project.read(f"{name}/map.qgs") and project.title() == HOSTILE
    layers = {layer.id()[8:]: layer for layer in project.layerTreeRoot().layerOrder()}
    own = [name for name in layers if name not in ("lines", "shores", "far", "water")]
    assert own == ["stations", "isolines", "bands", "skew", "mse", "equivalent_years"]
    assert "lines" in layers and list(layers)[-1] == "water"
    if project.crs().authid() == "EPSG:5070":
        assert project.transformContext().hasTransform(layers["skew"].crs(), WGS84)
    check_styles(layers)
    check_overlay(layers, project)
    assert next(layers["stations"].getFeatures())["name"] == HOSTILE

    # Each file, dragged in on its own, brings its style too.
    alone = {key: type(layer)(layer.source(), key) for key, layer in layers.items()}
    assert isinstance(alone["skew"], QgsRasterLayer) and isinstance(alone["bands"], QgsVectorLayer)
    check_styles(alone)

    layout = project.layoutManager().layoutByName("Map")
    assert layout.itemById("title").currentText().startswith("</script>")
    assert layout.itemById("title").currentText().endswith("1 %]")
    for item in ("legend", "scale"):
        assert layout.itemById(item).linkedMap() == layout.itemById("map")
    assert {"25 years", "100 years"} <= legend_of(layout).keys()
    page = QgsLayoutExporter(layout).renderPageToImage(0, QSize(), 100)
    scale = layout.itemById("scale")
    assert round(scale.unitsPerSegment() / scale.mapUnitsPerScaleBarUnit(), 6) in (50, 100)
    assert layout.itemById("map").grid().enabled()
    assert not layout.itemById("locator").isMissingImage()
    assert page.save(f"{sys.argv[1] if sys.argv[1:] else '.'}/{name}.png")
    project.clear()


def legend_of(layout):
    model = layout.itemById("legend").model()
    nodes = [
        node for layer in model.rootGroup().findLayers() for node in model.layerLegendNodes(layer)
    ]
    return {node.data(0): node for node in nodes}


def check_lines():
    """The layout follows the style. The gauges are moved to Kansas, so that there are names."""
    table = Path("examples/synthetic/stations.csv")
    table.write_text(table.read_text().replace(",-4", ",-10").replace(",-3", ",-9"))
    details = "ticks=grid subtitle=Draft credit=Bridges station-values=true"
    skewmap(
        "map examples/synthetic --crs EPSG:5070 --style lines --page 280x200mm --scale-unit mi "
        "--smooth 150km --extent=-1000000,700000,100000,1600000 --out lines",
        *(f"--figure={detail}" for detail in details.split()),
    )
    project = QgsProject.instance()
    assert project.read("lines/map.qgs")
    shown = {layer.id()[8:] for layer in project.layerTreeRoot().checkedLayers()}
    assert {"isolines", "hollows", "far", "names", "places"} <= shown and not shown & {
        "bands",
        "skew",
    }
    layout = project.layoutManager().layoutByName("Map")
    size = layout.pageCollection().page(0).pageSize()
    assert (size.width(), size.height()) == (280, 200)
    assert layout.itemById("subtitle").currentText() == "Draft"
    assert layout.itemById("note").currentText().endswith("Bridges")
    assert [layout.itemById(id).unitLabel() for id in ("scale", "second scale")] == ["miles", "km"]
    assert layout.itemById("map").grid().crs().authid() == "EPSG:5070"
    legend = legend_of(layout)
    assert legend["100 years"].symbol().size() > 1.9 * legend["25 years"].symbol().size()
    assert "Isolines, interval 0.1" in legend, legend.keys()
    page = QgsLayoutExporter(layout).renderPageToImage(0, QSize(), 130)
    assert abs(layout.itemById("north").pictureRotation()) < 10
    colours = {
        page.pixelColor(x, y).saturation()
        for x in range(0, page.width(), 2)
        for y in range(0, page.height(), 2)
    }
    assert colours == {0}, "it is black on white"
    assert page.save(f"{sys.argv[1] if sys.argv[1:] else '.'}/lines.png")

    # The PDF lies where the raster does.
    pdf = QgsRasterLayer("lines/map.pdf")
    if gdal.GetDriverByName("PDF"):
        assert pdf.crs().authid() == "EPSG:5070"
        assert pdf.extent().contains(project.mapLayer("skewmap_skew").extent())
    project.clear()


application = QgsApplication([], False)
application.initQgis()
WGS84 = QgsCoordinateReferenceSystem("EPSG:4326")
write_boundary()
rename_first_gauges()
check("geographic", "")
check("projected", "--crs EPSG:5070")
check("packaged", "--crs EPSG:32623 --format gpkg")
check_lines()
application.exitQgis()
