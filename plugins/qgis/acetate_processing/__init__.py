"""Acetate's algorithms in QGIS's Processing toolbox."""
from typing import Any


def classFactory(interface: Any) -> Any:
    from .provider import Plugin

    return Plugin()
