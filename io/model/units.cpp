#include "acetate/io/model/units.hpp"

#include <charconv>
#include <cmath>
#include <map>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

const std::map<std::string, double>& units_of(Quantity::Kind kind) {
  static const std::map<std::string, double> lengths = {
      {"mm", 1e-3},   {"cm", 1e-2},     {"m", 1},  {"km", 1e3},
      {"ft", 0.3048}, {"mi", 1609.344}, {"deg", 0}};
  static const std::map<std::string, double> areas = {
      {"mm2", 1e-6},       {"cm2", 1e-4},         {"m2", 1}, {"ha", 1e4}, {"km2", 1e6},
      {"ft2", 0.09290304}, {"acre", 4046.8564224}};
  return kind == Quantity::Kind::length ? lengths : areas;
}

/// The radius of the sphere that has the ellipsoid's volume.
double mean_radius(const detail::Ellipsoid& ellipsoid) {
  return ellipsoid.radius * std::cbrt(1 - ellipsoid.flattening);
}

}  // namespace

Quantity::Quantity(const std::string& text, Kind kind, std::string option)
    : kind_(kind), option_(std::move(option)) {
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number_);
  unit_ = lower_case(trimmed(rest));
  const auto& units = units_of(kind);
  if (error != std::errc() || !(number_ > 0) || std::isinf(number_) ||
      !(is_bare() || units.contains(unit_))) {
    std::vector<std::string> names;
    for (const auto& [name, size] : units) names.push_back(name);
    fail(ErrorCode::usage, "{}: '{}' is not a positive number, alone or with one of: {}", option_,
         text, listed(names));
  }
  if (!is_bare()) metres_ = units.at(unit_);
}

double Quantity::in(const Crs& crs) const {
  if (is_bare()) return number_;
  if (!crs || (unit_ == "deg" && !crs.ellipsoid)) {
    fail(ErrorCode::usage, "{}: {} does not convert to the units of {}; give a bare number",
         option_, unit_, crs ? crs.label() : "data without a CRS");
  }
  if (unit_ == "deg") return number_ * detail::radians_per_degree * mean_radius(*crs.ellipsoid);
  return number_ * metres_ / std::pow(crs.metres_per_unit, kind_ == Kind::area ? 2 : 1);
}

double Quantity::in_coordinates(const Crs& crs) const {
  if (is_bare() || (unit_ == "deg" && crs.is_in_degrees())) return number_;
  return crs.ellipsoid ? radians(crs) / crs.ellipsoid->radians_per_unit : in(crs);
}

double Quantity::radians(const Crs& crs) const {
  return in(crs) / mean_radius(crs.ellipsoid.value());
}

std::size_t parse_bytes(const std::string& text, const char* option) {
  double number = 0;
  const char* end = text.data() + text.size();
  const char* rest = std::from_chars(text.data(), end, number).ptr;
  const std::string unit = lower_case(trimmed({rest, end}));
  for (const std::string prefix : {"", "k", "m", "g", "t"}) {
    if (number >= 1 && (unit == prefix || unit == prefix + "b" || unit == prefix + "ib"))
      return static_cast<std::size_t>(std::min(number, 0x1p62));
    number *= 1024;
  }
  fail(ErrorCode::usage, "{} takes a size, such as 512M or 4G, not '{}'", option, text);
}

}  // namespace acetate::io
