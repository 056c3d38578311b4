#include "acetate/engine/rounding/outline.hpp"

namespace acetate::detail {
namespace {

void append_header(std::string& out, GeometryType type, std::size_t count) {
  out.push_back(1);
  append_bytes(out, type);
  append_bytes(out, static_cast<std::uint32_t>(count));
}

}  // namespace

GeometryType multiple_type(const Outline& /*outline*/) { return GeometryType::multipolygon; }

GeometryType plainest_type(const Outline& outline) {
  return outline.polygon_count() == 1 ? GeometryType::polygon : GeometryType::multipolygon;
}

void append_wkb(std::string& out, const Outline& outline, GeometryType type) {
  if (type == GeometryType::multipolygon) append_header(out, type, outline.polygon_count());
  for (std::size_t polygon = 0; polygon < outline.polygon_count(); ++polygon) {
    const std::size_t first = outline.polygon_starts[polygon];
    const std::size_t end = outline.polygon_starts[polygon + 1];
    append_header(out, GeometryType::polygon, end - first);
    for (std::size_t r = first; r < end; ++r) {
      const std::span<const XY> ring = outline.rings[r];
      append_bytes(out, static_cast<std::uint32_t>(ring.size()));
      out.append(reinterpret_cast<const char*>(ring.data()), ring.size_bytes());
    }
  }
}

}  // namespace acetate::detail
