"""What the functions on GeoDataFrames share. GeoPandas is imported only when they run."""
from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Sequence

from . import _core
from ._errors import UsageError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame
    from geopandas.array import GeometryArray


def geometries_of(frames: Sequence[GeoDataFrame]) -> list[list[bytes | None]]:
    from geopandas import GeoDataFrame

    if not all(isinstance(frame, GeoDataFrame) for frame in frames):
        raise NotImplementedError("overlay currently only implemented for GeoDataFrames")
    for frame in frames[1:]:
        if frame.crs != frames[0].crs:
            warnings.warn(
                f"CRS mismatch between {frames[0].crs} and {frame.crs}: the coordinates "
                "are used as they are. Use to_crs() to reproject one.",
                stacklevel=3,
            )
    return [
        [None if shape is None or shape.is_empty else shape.wkb for shape in frame.geometry]
        for frame in frames
    ]


def setting_of(frame: GeoDataFrame, sphere: bool, **options: float) -> _core.Setting:
    crs, setting = frame.crs, _core.Setting()
    if options.get("oriented") and not sphere:
        raise UsageError("oriented needs sphere=True")
    for name, value in dict(options, sphere=sphere).items():
        setattr(setting, name, value)
    if crs is not None and crs.is_geographic:
        figure = crs.ellipsoid
        flattening = 1 / figure.inverse_flattening if figure.inverse_flattening else 0
        unit = crs.axis_info[0].unit_conversion_factor
        setting.ellipsoid = figure.semi_major_metre, flattening, unit
    elif sphere and crs is not None:
        raise UsageError("the sphere needs longitude and latitude; use to_crs(4326)")
    return setting


def from_wkb(shapes: Sequence[bytes]) -> GeometryArray:
    import numpy
    import shapely.wkb
    from geopandas import array, options

    if not shapely.__version__.startswith("1.") or options.use_pygeos:
        return array.from_wkb(shapes)
    # GeoPandas would hand NumPy a list, and NumPy would ask Shapely 1 for every shape's parts.
    loaded = numpy.empty(len(shapes), object)
    for position, shape in enumerate(shapes):
        loaded[position] = shapely.wkb.loads(shape)
    return array.GeometryArray(loaded)
