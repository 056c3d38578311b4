"""The operations against layers that QGIS made, from GeoPandas' test data."""
import os
from pathlib import Path

import pytest
from layers import overlay, read

DATA = Path(os.environ["ACETATE_PUBLIC_DATA"]) / "geopandas-overlay"
SETS = {
    "polys": ("df1.geojson", "df2.geojson", "df1_df2-{}.geojson"),
    "overlap": ("df1_overlap.geojson", "df2_overlap.geojson", "df1_df2_overlap-{}.geojson"),
    "nybb_qgis": ("polydf.shp", "polydf2.shp", "qgis-{}.shp"),
}
# Rows that QGIS got wrong or wrote twice.
FAULTY = {("overlap", "union"): {-1}, ("nybb_qgis", "union"): {24, 27}}


@pytest.mark.parametrize("operation", ["union", "intersection", "difference", "symdiff"])
@pytest.mark.parametrize("folder", SETS)
def test_rows_match(folder, operation):
    a, b, pattern = SETS[folder]
    ours = overlay(operation, DATA / folder / a, DATA / folder / b, "--verify")
    theirs = read(
        DATA / folder / pattern.format(operation.replace("symdiff", "symmetric_difference"))
    )
    faulty = {number % len(theirs) for number in FAULTY.get((folder, operation), ())}
    theirs = [row for number, row in enumerate(theirs) if number not in faulty and row.shape]
    labels = [name for name in ("col1", "col2", "BoroCode", "value1") if name in ours[0]]
    assert labels and len(ours) == len(theirs)
    expected = {tuple(row[name] for name in labels): row.shape for row in theirs}
    for row in ours:
        shape = expected.pop(tuple(row[name] for name in labels))
        assert row.shape.SymDifference(shape.MakeValid()).Area() <= 1e-9 * shape.Area()
