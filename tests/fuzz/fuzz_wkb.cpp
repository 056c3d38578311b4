// Whatever the WKB reader accepts goes through the whole engine, and must come out valid.

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/detail/shapes/polygon_builder.hpp"
#include "acetate/engine/acetate.hpp"
#include "target.hpp"

using namespace acetate;

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Shapes layer;
  try {
    add_wkb(layer, {reinterpret_cast<const char*>(data), size});
  } catch (const Error& error) {
    if (error.code() != ErrorCode::input) std::abort();
    return 0;
  }
  const detail::RoundedArrangement map = detail::arrange_and_round({layer});
  std::string wkb;
  append_wkb(wkb, detail::PolygonBuilder(map).build(faces_by_feature(map)[0]),
             detail::GeometryType::multipolygon);
  Shapes written;
  add_wkb(written, wkb);
  if (!find_fault(map.topology).empty() ||
      !detail::arrange_and_round({written}).invalid_features.empty())
    std::abort();
  return 0;
}

std::vector<std::string> samples() {
  Arrangement<Plane> map;
  map.insert({{0, 0}, {9, 0.1}, {9, 9}, {0.3, 9}, {0, 0}, {3, 1}, {1, 3}, {0, 0}});
  map.insert({{10, 0}, {11, 0}, {10, 1}, {10, 0}});
  using namespace std::string_literals;
  const std::string big_endian_collection_with_srid = "\0\x20\0\0\7\0\0\x10\xE6\0\0\0\1"s;
  const std::string polygons = to_wkb(map, {Face{1}, Face{3}});
  return {polygons, big_endian_collection_with_srid + polygons};
}
