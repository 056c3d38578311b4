"""Exact overlay of map layers.

`run` and `view` work from file to file, and need no GeoPandas. The others work on GeoDataFrames.
"""
from . import _core
from ._coverage import check, clean, polygonize
from ._errors import Error, InputError, LimitError, OutputError, UsageError
from ._files import run, view
from ._interpolate import interpolate
from ._overlay import overlay

__version__: str = _core.version
__all__ = [
    "Error",
    "InputError",
    "LimitError",
    "OutputError",
    "UsageError",
    "check",
    "clean",
    "interpolate",
    "overlay",
    "polygonize",
    "run",
    "view",
]
