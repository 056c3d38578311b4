#include "acetate/io/formats/shapefile/shapes.hpp"

namespace acetate::io {
namespace {

using enum GeometryType;

constexpr std::uint32_t null_shape = 0;

/// Flattens a geometry into a list of parts. A shapefile has its shells clockwise, and does not say
/// which rings belong together.
void read_parts(WkbCursor& in, detail::Strings& parts) {
  const GeometryType type = flat(in.type());
  const auto read_string = [&](std::uint32_t count) {
    for (std::uint32_t i = 0; i < count; ++i) {
      const auto [p, values] = in.vertex();
      parts.push(p, values);
    }
    if (type == polygon) std::reverse(parts.items.end() - count, parts.items.end());
    parts.close();
  };
  if (type == point || type == line) return read_string(type == point ? 1 : in.count());
  for (std::uint32_t count = in.count(); count > 0; --count)
    type == polygon ? read_string(in.count()) : read_parts(in, parts);
}

}  // namespace

std::uint32_t shape_type(GeometryType type) {
  const GeometryType kind = flat(type);
  const std::uint32_t plain = kind == point                       ? 1
                              : kind == multipoint                ? 8
                              : kind == line || kind == multiline ? 3
                                                                  : 5;
  return plain + (has_z(type) ? 10 : has_m(type) ? 20 : 0);
}

void append_box(std::string& out, const Box& box) {
  for (const double bound : {box.west, box.south, box.east, box.north})
    append_bytes(out, box.is_empty() ? 0 : bound);
}

void append_shape(std::string& out, std::string_view wkb, const Box& box, Box& values) {
  if (wkb.empty()) return append_bytes(out, null_shape);
  const GeometryType type = WkbCursor(wkb).type();
  thread_local detail::Strings scratch;
  detail::Strings& parts = scratch;
  parts.clear();
  parts.has_z = has_z(type);
  parts.has_m = has_m(type);
  WkbCursor in(wkb);
  read_parts(in, parts);

  append_bytes(out, shape_type(type));
  if (flat(type) != point) {
    append_box(out, box);
    if (flat(type) != multipoint) append_bytes(out, parts.size());
    append_bytes(out, parts.starts.back());
    if (flat(type) != multipoint)
      out.append(reinterpret_cast<const char*>(parts.starts.data()),
                 parts.size() * sizeof(detail::Index));
  }
  out.append(reinterpret_cast<const char*>(parts.items.data()), parts.items.size() * sizeof(XY));
  for (const auto& [is_there, member] :
       {std::pair(parts.has_z, &ZM::z), std::pair(parts.has_m, &ZM::m)}) {
    if (!is_there) continue;
    const auto [least, greatest] = std::ranges::minmax(parts.values, {}, member);
    if (flat(type) != point) append_bytes(out, std::array{least.*member, greatest.*member});
    for (const ZM& value : parts.values) append_bytes(out, value.*member);
  }
  for (const ZM& value : parts.values) values.add(XY{value.z, value.m});
}

}  // namespace acetate::io
