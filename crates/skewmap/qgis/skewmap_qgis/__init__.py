"""A QGIS Processing plugin that runs the skewmap command.

QGIS imports it by its folder's name, so that must differ from the Python package's.
"""


def classFactory(_interface: object) -> object:
    """QGIS's way into a plugin. The import waits, since `program` and `runner` need no QGIS."""
    from .provider import Plugin

    return Plugin()
