#include "support/geos.hpp"

#include <geos_c.h>

#include <cmath>
#include <sstream>

namespace acetate::test {
namespace {

using Geometry = std::unique_ptr<GEOSGeometry, void (*)(GEOSGeometry*)>;

/// Null if GEOS refuses the text.
Geometry parse(const std::string& text) {
  static GEOSWKTReader* const reader = (initGEOS(nullptr, nullptr), GEOSWKTReader_create());
  return {GEOSWKTReader_read(reader, text.c_str()), GEOSGeom_destroy};
}

void add_ring(Shapes& shapes, const GEOSGeometry* ring, Role role) {
  std::vector<XY> points(static_cast<std::size_t>(GEOSGeomGetNumPoints(ring)));
  for (unsigned i = 0; i < points.size(); ++i) {
    GEOSCoordSeq_getXY(GEOSGeom_getCoordSeq(ring), i, &points[i].x, &points[i].y);
  }
  shapes.add_ring(points, role);
}

std::string ring_text(std::span<const XY> ring, bool close, int exponent) {
  std::ostringstream text;
  text.precision(17);
  for (std::size_t i = 0; i < ring.size() + (close ? 1 : 0); ++i) {
    const XY p = ring[i % ring.size()];
    text << (i == 0 ? "(" : ", ") << std::ldexp(p.x, exponent) << ' ' << std::ldexp(p.y, exponent);
  }
  return text.str() + ")";
}

void append_ring(std::string& text, bool is_shell, const std::string& ring) {
  text += (text.empty() ? "MULTIPOLYGON ((" : is_shell ? "), (" : ", ") + ring;
}

std::string finish(const std::string& text) {
  return text.empty() ? "MULTIPOLYGON EMPTY" : text + "))";
}

}  // namespace

Shapes layer(std::initializer_list<const char*> features) {
  Shapes shapes;
  for (const char* text : features) {
    const Geometry geometry = parse(text);
    if (!geometry) throw std::invalid_argument(text);
    shapes.add_feature();
    for (int i = 0; i < GEOSGetNumGeometries(geometry.get()); ++i) {
      const GEOSGeometry* polygon = GEOSGetGeometryN(geometry.get(), i);
      add_ring(shapes, GEOSGetExteriorRing(polygon), Role::shell);
      for (int hole = 0; hole < GEOSGetNumInteriorRings(polygon); ++hole) {
        add_ring(shapes, GEOSGetInteriorRingN(polygon, hole), Role::hole);
      }
    }
  }
  return shapes;
}

std::string wkt(const Shapes& layer, std::uint32_t feature) {
  std::string text;
  for (auto r = layer.first_ring(feature); r < layer.first_ring(feature + 1); ++r) {
    append_ring(text, layer.role(r) != Role::hole, ring_text(layer.ring(r), true, 0));
  }
  return finish(text);
}

std::string wkt(const detail::Outline& outline, int exponent) {
  std::string text;
  for (detail::Index r = 0; r < outline.rings.size(); ++r) {
    append_ring(text, std::ranges::binary_search(outline.polygon_starts, r),
                ring_text(outline.rings[r], false, exponent));
  }
  return finish(text);
}

std::string invalidity(const std::string& wkt) {
  const Geometry geometry = parse(wkt);
  if (!geometry) return "unreadable: " + wkt;
  if (GEOSisValid(geometry.get()) == 1) return {};
  const std::unique_ptr<char, void (*)(void*)> reason(GEOSisValidReason(geometry.get()), GEOSFree);
  return std::string(reason ? reason.get() : "failed") + ": " + wkt;
}

bool same_points(const std::string& a, const std::string& b) {
  return GEOSEquals(parse(a).get(), parse(b).get()) == 1;
}

}  // namespace acetate::test
