#include "acetate/io/model/wkb.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

using enum GeometryType;

void append_number(std::string& out, double number) {
  std::array<char, 32> digits{};
  // Huge values get scientific notation, because readers would otherwise take them for integers.
  const auto end = std::abs(number) < 1e15 ? std::to_chars(digits.begin(), digits.end(), number)
                                           : std::to_chars(digits.begin(), digits.end(), number,
                                                           std::chars_format::scientific);
  out.append(digits.begin(), end.ptr);
}

class TextWriter {
 public:
  TextWriter(std::string& out, std::string_view wkb, bool is_json)
      : out_(out), in_(wkb), is_json_(is_json) {}

  /// WKT names the type of the outermost geometry, and of any curved part.
  void geometry(bool is_part = false) {
    const GeometryType type = in_.type();
    if (!is_json_ && (!is_part || is_curved(type))) {
      const std::string values = std::string(has_z(type) ? "Z" : "") + (has_m(type) ? "M" : "");
      out_ += upper_case(name(flat(type))) + (values.empty() ? " " : " " + values + " ");
    }
    const auto string = [&] { list(in_.count(), [&] { vertex(); }); };
    switch (flat(type)) {
      case point: return is_json_ ? vertex() : list(1, [&] { vertex(); });
      case line:
      case arcs: return string();
      case polygon: return list(in_.count(), string);
      default: return list(in_.count(), [&] { geometry(true); });
    }
  }

 private:
  template <class Item>
  void list(std::uint32_t count, Item append_item) {
    out_ += is_json_ ? '[' : '(';
    for (std::uint32_t i = 0; i < count; ++i) {
      if (i > 0) out_ += ',';
      append_item();
    }
    out_ += is_json_ ? ']' : ')';
  }

  void vertex() {
    const char between = is_json_ ? ',' : ' ';
    const auto [p, values] = in_.vertex();
    if (is_json_) out_ += '[';
    append_number(out_, p.x);
    append_number(out_ += between, p.y);
    if (has_z(in_.last_type()))
      append_number(out_ += between, is_json_ && !std::isfinite(values.z) ? 0 : values.z);
    if (has_m(in_.last_type()) && !is_json_) append_number(out_ += between, values.m);
    if (is_json_) out_ += ']';
  }

  std::string& out_;
  WkbCursor in_;
  bool is_json_;
};

}  // namespace

void append_wkt(std::string& out, std::string_view wkb) { TextWriter(out, wkb, false).geometry(); }

void append_json_coordinates(std::string& out, std::string_view wkb) {
  TextWriter(out, wkb, true).geometry();
}

std::string name(GeometryType type) {
  constexpr std::array names = {
      "Point",        "LineString",         "Polygon",        "MultiPoint",    "MultiLineString",
      "MultiPolygon", "GeometryCollection", "CircularString", "CompoundCurve", "CurvePolygon",
      "MultiCurve",   "MultiSurface"};
  return fmt::format("{}{}{}", names.at(static_cast<std::size_t>(flat(type)) - 1),
                     has_z(type) ? "Z" : "", has_m(type) ? "M" : "");
}

}  // namespace acetate::io
