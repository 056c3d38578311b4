"""Exact overlay of polygon layers.

`overlay` and `interpolate` work on GeoDataFrames. `run` works from file to file, and needs no
GeoPandas.
"""
from . import _core
from ._errors import Error, InputError, LimitError, OutputError, UsageError
from ._files import run
from ._interpolate import interpolate
from ._overlay import overlay

__version__: str = _core.version
__all__ = [
    "Error",
    "InputError",
    "LimitError",
    "OutputError",
    "UsageError",
    "interpolate",
    "overlay",
    "run",
]
