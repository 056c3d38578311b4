import warnings

import acetate
import geopandas
from pandas.testing import assert_frame_equal


def assert_same_as_geopandas(a, b, how):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = geopandas.overlay(a, b, how=how)
    ours = acetate.overlay(a, b, how=how)
    assert (list(ours.columns), ours.crs) == (list(theirs.columns), theirs.crs)
    if (
        how == "identity"
    ):  # This GeoPandas turns the first layer's integers into floats for nothing.
        theirs = theirs.astype(dict(ours.dtypes.drop("geometry")))
    assert_frame_equal(*(frame.drop(columns=frame.geometry.name) for frame in (ours, theirs)))
    for mine, other in zip(ours.geometry, theirs.geometry):
        assert mine.geom_type == other.geom_type
        assert mine.symmetric_difference(other).area <= 1e-9 * other.area
