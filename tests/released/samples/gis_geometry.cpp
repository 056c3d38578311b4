#include <geos_c.h>
#include <ogr_geometry.h>

#include <acetate/engine/acetate.hpp>
#include <acetate/io/adapters.hpp>
#include <iostream>

using namespace acetate;

int main() {
  OGRGeometry* bowtie = nullptr;
  OGRGeometryFactory::createFromWkt("POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))", nullptr, &bowtie);
  Shapes layer;
  add_wkb(layer, wkb_of(*std::unique_ptr<OGRGeometry>(bowtie)));
  const std::string repaired = to_wkb(arrange<Plane>(layer), {Face{1}, Face{2}});
  std::cout << to_ogr(repaired)->exportToWkt() << '\n';

  const GEOSContextHandle_t geos = GEOS_init_r();
  std::cout << paths_of_wkb(wkb_of(geos, *to_geos(geos, repaired))).size() << " rings\n";
  GEOS_finish_r(geos);
}

// Prints:
// MULTIPOLYGON (((0 0,1 1,0 2,0 0)),((1 1,2 0,2 2,1 1)))
// 2 rings
