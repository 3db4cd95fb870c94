"""A QGIS Processing plugin that runs the skewmap command."""

from .provider import Plugin


def classFactory(_interface: object) -> Plugin:
    """QGIS's way into a plugin."""
    return Plugin()
