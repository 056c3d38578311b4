// A recursive-descent parser, which reads the bytes once. The input is untrusted: a count of points
// is checked against the bytes that remain before memory is allocated for it, and nesting is
// limited.

#include "acetate/engine/layers/wkb.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <functional>
#include <optional>

#include "acetate/engine/error.hpp"

namespace acetate {
namespace {

using detail::GeometryType;
using enum GeometryType;

/// These types are read as polygons, and never written.
constexpr GeometryType polyhedron{15};
constexpr GeometryType tin{16};
constexpr GeometryType triangle{17};

constexpr int max_depth = 32;

class Parser {
 public:
  /// Is called with each point, line and ring. Only a ring has a role.
  using Visit = std::function<void(const Vertices&, std::optional<Role>)>;

  Parser(std::string_view wkb, Visit visit) : rest_(wkb), visit_(std::move(visit)) {}

  WkbExtras run() {
    geometry(0);
    if (!rest_.empty()) refuse("has bytes after its end");
    return extras_;
  }

 private:
  [[noreturn]] static void refuse(const std::string& fault) {
    throw Error(ErrorCode::input, "the geometry " + fault);
  }

  template <class T>
  T take() {
    std::array<char, sizeof(T)> bytes{};
    if (rest_.size() < bytes.size()) refuse("is cut short");
    rest_.copy(bytes.data(), bytes.size());
    rest_.remove_prefix(bytes.size());
    if (swapped_) std::ranges::reverse(bytes);
    return std::bit_cast<T>(bytes);
  }

  /// Reads the byte order, type code and SRID of a geometry, and returns its type without Z or M.
  GeometryType header() {
    constexpr std::uint32_t z_flag = 0x80000000;
    constexpr std::uint32_t m_flag = 0x40000000;
    constexpr std::uint32_t srid_flag = 0x20000000;
    const auto order = take<std::uint8_t>();
    if (order > 1) refuse("is not well-known binary");
    swapped_ = (order == 1) != (std::endian::native == std::endian::little);
    const auto code = take<std::uint32_t>();
    const std::uint32_t iso = code & ~(z_flag | m_flag | srid_flag);
    if (iso >= 4000) refuse("is not well-known binary");
    has_z_ = (code & z_flag) != 0 || iso / 1000 % 2 == 1;
    has_m_ = (code & m_flag) != 0 || iso >= 2000;
    extras_.z_or_m |= has_z_ || has_m_;
    if ((code & srid_flag) != 0) extras_.srid = take<std::int32_t>();
    return GeometryType{iso % 1000};
  }

  /// Reads `count` vertices and appends them to the current string.
  void sequence(std::size_t count) {
    if (count > rest_.size() / sizeof(XY)) refuse("is cut short");
    const std::size_t first = points_.size();
    points_.resize(first + count);
    if (count > 0 && !has_z_ && !has_m_ && !swapped_) {
      std::memcpy(&points_[first], rest_.data(), count * sizeof(XY));
      rest_.remove_prefix(count * sizeof(XY));
      return;
    }
    values_.resize(points_.size());
    for (std::size_t i = first; i < points_.size(); ++i) {
      points_[i] = {take<double>(), take<double>()};
      values_[i] = {has_z_ ? take<double>() : 0, has_m_ ? take<double>() : 0};
    }
  }

  /// Appends a LineString, CircularString or CompoundCurve to the current string. The vertex that
  /// two parts of a compound share is kept once.
  void curve(GeometryType type, bool is_part = false) {
    const auto count = take<std::uint32_t>();
    if (type == compound_curve && !is_part) {
      for (std::uint32_t part = 0; part < count; ++part) curve(header(), true);
      return;
    }
    if (type != line && type != arcs) refuse("has a part that is no curve");
    if (type == arcs && count > 0 && (count % 2 == 0 || count == 1))
      refuse("has an arc without three points");
    std::size_t first = points_.size();
    sequence(count);
    if (first > 0 && count > 0 && points_[first - 1] == points_[first]) {
      points_.erase(points_.begin() + static_cast<std::ptrdiff_t>(first));
      if (values_.size() > first)
        values_.erase(values_.begin() + static_cast<std::ptrdiff_t>(first));
      --first;
    }
    for (std::uint32_t i = 1; type == arcs && i < count; i += 2)
      middles_.push_back(static_cast<std::uint32_t>(first + i));
  }

  /// Hands the current string to the visitor, and starts an empty string.
  void finish(std::optional<Role> role) {
    values_.resize(has_z_ || has_m_ ? points_.size() : 0);
    if (!role && !points_.empty()) extras_.points_or_lines = true;
    if (role || !points_.empty()) visit_({points_, middles_, values_, has_z_, has_m_}, role);
    points_.clear();
    middles_.clear();
    values_.clear();
  }

  void geometry(int depth) {
    if (depth > max_depth)
      refuse("has collections nested more than " + std::to_string(max_depth) + " deep");
    const GeometryType type = header();
    if (type == point) {
      sequence(1);
      if (std::isnan(points_[0].x) && std::isnan(points_[0].y)) points_.clear();
      finish(std::nullopt);
    } else if (type == line || type == arcs || type == compound_curve) {
      curve(type);
      // A path of one vertex would be taken for a point, so the vertex is repeated.
      if (points_.size() == 1) points_.push_back(points_[0]);
      finish(std::nullopt);
    } else if (type == polygon || type == triangle || type == curve_polygon) {
      for (std::uint32_t ring = 0, count = take<std::uint32_t>(); ring < count; ++ring) {
        curve(type == curve_polygon ? header() : line);
        finish(ring == 0 ? Role::shell : Role::hole);
      }
    } else if ((multipoint <= type && type <= collection) || type == multicurve ||
               type == multisurface || type == polyhedron || type == tin) {
      for (auto count = take<std::uint32_t>(); count > 0; --count) geometry(depth + 1);
    } else {
      refuse("is of no known type");
    }
  }

  std::string_view rest_;
  Visit visit_;
  bool swapped_ = false;
  bool has_z_ = false;
  bool has_m_ = false;
  std::vector<XY> points_;
  std::vector<std::uint32_t> middles_;
  std::vector<ZM> values_;
  WkbExtras extras_;
};

}  // namespace

WkbExtras detail::add_parts(Shapes& layer, std::string_view wkb) {
  const auto add = [&](const Vertices& string, std::optional<Role> role) {
    role ? layer.add_ring(string, *role) : layer.add_path(string);
  };
  return Parser(wkb, add).run();
}

WkbExtras add_wkb(Shapes& layer, std::string_view wkb) {
  layer.add_feature();
  return detail::add_parts(layer, wkb);
}

std::vector<Path> paths_of_wkb(std::string_view wkb) {
  std::vector<Path> paths;
  Parser(wkb, [&](const Vertices& string, std::optional<Role>) {
    if (string.points.empty()) return;
    paths.emplace_back(string.points).middles.assign(string.middles.begin(), string.middles.end());
  }).run();
  return paths;
}

}  // namespace acetate
