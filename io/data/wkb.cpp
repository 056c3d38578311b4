#include "acetate/io/data/wkb.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace acetate::io {
namespace {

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

void append_coordinates(std::string& out, std::string_view wkb, const Notation& notation) {
  WkbCursor in(wkb);
  append_geometry(out, in, notation);
}

std::string_view name(GeometryType type) {
  return type == GeometryType::polygon ? "Polygon" : "MultiPolygon";
}

}  // namespace acetate::io
