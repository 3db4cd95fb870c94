"""Takes over from the plugin of release 0.1.1, whose folder had the Python package's name."""

from qgis import utils
from qgis.core import Qgis, QgsMessageLog, QgsSettings

FOLDER = "skewmap"
ADVICE = (
    "An older skewmap plugin is still installed, and is now turned off. Uninstall it under "
    "Plugins > Manage and Install Plugins, since it hides the Python package skewmap."
)


def turn_off() -> None:
    """Its algorithms have the same ids, and QGIS would keep those that came first."""
    if FOLDER not in utils.available_plugins:
        return
    utils.unloadPlugin(FOLDER)
    QgsSettings().setValue(f"PythonPlugins/{FOLDER}", False)
    QgsMessageLog.logMessage(ADVICE, "skewmap", Qgis.MessageLevel.Warning)
    if utils.iface is not None:
        utils.iface.messageBar().pushWarning("skewmap", ADVICE)
