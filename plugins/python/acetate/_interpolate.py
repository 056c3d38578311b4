from __future__ import annotations

from typing import TYPE_CHECKING

from . import _core
from ._errors import UsageError
from ._files import Names, as_list, interpolation
from ._frames import geometries_of, setting_of

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def interpolate(
    source: GeoDataFrame,
    target: GeoDataFrame,
    *,
    extensive: Names = (),
    intensive: Names = (),
    categorical: Names = (),
    divide_by: str = "whole",
    sphere: bool = False,
) -> GeoDataFrame:
    """Returns `target` with columns of `source` moved onto it, as `acetate interpolate` does.

    The result's `attrs["outside"]` says how much of each extensive total reached no target.
    """
    from pandas import Categorical, DataFrame, factorize
    from pandas.api.types import is_numeric_dtype

    groups = [as_list(names) for names in (extensive, intensive, categorical)]
    numeric = groups[0] + groups[1]
    for name in numeric + groups[2]:
        if name not in source.columns:
            raise UsageError(f"the source has no column '{name}'; it has {list(source.columns)}")
        if name in numeric and not is_numeric_dtype(source[name]):
            raise UsageError(f"column '{name}' does not hold numbers; try categorical")
    columns = [source[name].astype(float).tolist() for name in numeric]
    names, classes = list(numeric), {}
    for name in groups[2]:
        codes, classes[name] = factorize(source[name].astype(object), sort=True)
        columns.append([float("nan") if code < 0 else float(code) for code in codes])
        names += [name, *(f"{name}_{value}" for value in classes[name])]
    if len(set(names)) < len(names):
        raise UsageError(f"the moved columns would not all have different names: {names}")

    positions = iter(range(len(columns)))
    first, second, third = ([str(next(positions)) for _ in group] for group in groups)
    rows, outside = _core.interpolate(
        geometries_of([source, target]),
        columns,
        interpolation(first, second, third, divide_by),
        setting_of(source, sphere),
    )
    moved = DataFrame(rows, columns=names, dtype=float)
    for name, values in classes.items():
        moved[name] = Categorical.from_codes(moved[name].fillna(-1).astype(int), values).astype(
            object
        )
    result = target.copy()
    for name in names:
        renamed = f"{name}_2"
        while renamed in names or renamed in result.columns:
            renamed += "_2"
        result = result.rename(columns={name: renamed})
        result[name] = moved[name].to_numpy()
    result.attrs["outside"] = dict(zip(groups[0], outside))
    return result
