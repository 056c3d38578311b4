import os
from pathlib import Path

import geopandas
import pytest
from frames import assert_same_as_geopandas

DATA = Path(os.environ["ACETATE_PUBLIC_DATA"]) / "geopandas-overlay"


@pytest.mark.parametrize(
    "how", ["intersection", "union", "identity", "symmetric_difference", "difference"]
)
@pytest.mark.parametrize(
    "pattern", ["polys/df[12].geojson", "overlap/df[12]_overlap.geojson", "nybb_qgis/polydf*.shp"]
)
def test_the_python_package_equals_geopandas(pattern, how):
    a, b = map(geopandas.read_file, sorted(DATA.glob(pattern)))
    assert_same_as_geopandas(a, b, how)
