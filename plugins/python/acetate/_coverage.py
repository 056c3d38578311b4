"""Checking and cleaning one layer."""
from __future__ import annotations

import math
from typing import TYPE_CHECKING

from . import _core
from ._frames import from_wkb, geometries_of, setting_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def check(frame: GeoDataFrame, *, max_gap: float = math.inf, sphere: bool = False) -> GeoDataFrame:
    """Returns a row for each overlap, enclosed gap and invalid feature, as `acetate check` does.

    The columns are `kind`, `fids` (labels of the frame's index), `area`, and the place `x`, `y`.
    """
    from geopandas import GeoDataFrame

    setting = setting_of(frame, sphere, max_gap=max_gap)
    faults, shapes = _core.check(geometries_of([frame]), setting)
    rows = [(kind, list(frame.index[positions]), *rest) for kind, positions, *rest in faults]
    columns = ["kind", "fids", "area", "x", "y"]
    return GeoDataFrame(rows, columns=columns, geometry=from_wkb(shapes), crs=frame.crs)


def clean(
    frame: GeoDataFrame,
    *,
    max_gap: float = math.inf,
    sphere: bool = False,
    grid: float = 0,
    tolerance: float = 0,
    min_area: float = 0,
    min_width: float = 0,
) -> GeoDataFrame:
    """Returns the frame without its overlaps and gaps, as `acetate clean` does.

    A feature that is left with no ground has an empty geometry.
    """
    setting = setting_of(
        frame,
        sphere,
        clean=True,
        max_gap=max_gap,
        grid=grid,
        tolerance=tolerance,
        min_area=min_area,
        min_width=min_width,
    )
    result = frame.copy()
    result[frame.geometry.name] = from_wkb(_core.clean(geometries_of([frame]), setting))
    return result.set_crs(frame.crs, allow_override=True) if frame.crs else result
