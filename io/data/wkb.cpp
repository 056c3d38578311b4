#include "acetate/io/data/wkb.hpp"

#include <array>
#include <charconv>

namespace acetate::io {
namespace {

void append_header(std::string& out, GeometryType type, std::size_t count) {
  out.push_back(1);
  append_bytes(out, type);
  append_bytes(out, static_cast<std::uint32_t>(count));
}

void append_number(std::string& out, double number) {
  std::array<char, 32> digits{};
  // Scientific notation for huge values, which readers would otherwise take for integers.
  const auto end = std::abs(number) < 1e15 ? std::to_chars(digits.begin(), digits.end(), number)
                                           : std::to_chars(digits.begin(), digits.end(), number,
                                                           std::chars_format::scientific);
  out.append(digits.begin(), end.ptr);
}

template <class Item>
void append_list(std::string& out, WkbCursor& in, const Notation& notation, Item append_item) {
  out += notation.open;
  for (std::uint32_t i = 0, count = in.count(); i < count; ++i) {
    if (i > 0) out += ',';
    append_item();
  }
  out += notation.close;
}

void append_geometry(std::string& out, WkbCursor& in, const Notation& notation) {
  const auto append_point = [&] {
    const XY p = in.point();
    if (notation.brackets_round_points) out += notation.open;
    append_number(out, p.x);
    out += notation.between_ordinates;
    append_number(out, p.y);
    if (notation.brackets_round_points) out += notation.close;
  };
  if (in.type() == GeometryType::polygon) {
    append_list(out, in, notation, [&] { append_list(out, in, notation, append_point); });
  } else {
    append_list(out, in, notation, [&] { append_geometry(out, in, notation); });
  }
}

}  // namespace

void append_wkb(std::string& out, const detail::Outline& outline, GeometryType type) {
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

void append_coordinates(std::string& out, std::string_view wkb, const Notation& notation) {
  WkbCursor in(wkb);
  append_geometry(out, in, notation);
}

std::string_view name(GeometryType type) {
  return type == GeometryType::polygon ? "Polygon" : "MultiPolygon";
}

}  // namespace acetate::io
