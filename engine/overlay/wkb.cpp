#include "acetate/engine/overlay/wkb.hpp"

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

enum Type : std::uint32_t {
  point = 1,
  line = 2,
  polygon = 3,
  multipoint = 4,
  collection = 7,
  polyhedron = 15,
  tin = 16,
  triangle = 17
};

constexpr int max_depth = 32;

class Parser {
 public:
  /// Is told each sequence of points, and its role if it is a ring.
  using Visit = std::function<void(std::span<const XY>, std::optional<Role>)>;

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

  std::uint32_t header() {
    constexpr std::uint32_t z_flag = 0x80000000;
    constexpr std::uint32_t m_flag = 0x40000000;
    constexpr std::uint32_t srid_flag = 0x20000000;
    const auto order = take<std::uint8_t>();
    if (order > 1) refuse("is not well-known binary");
    swapped_ = (order == 1) != (std::endian::native == std::endian::little);
    const auto code = take<std::uint32_t>();
    const std::uint32_t iso = code & ~(z_flag | m_flag | srid_flag);
    ordinates_ = 2 + static_cast<std::size_t>(std::popcount(code & (z_flag | m_flag)) +
                                              std::popcount(iso / 1000));
    if (iso >= 4000 || ordinates_ > 4) refuse("is not well-known binary");
    extras_.z_or_m |= ordinates_ > 2;
    if ((code & srid_flag) != 0) extras_.srid = take<std::int32_t>();
    return iso % 1000;
  }

  std::span<const XY> sequence(std::size_t count) {
    if (count > rest_.size() / (ordinates_ * sizeof(double))) refuse("is cut short");
    points_.resize(count);
    if (count > 0 && ordinates_ == 2 && !swapped_) {
      std::memcpy(points_.data(), rest_.data(), count * sizeof(XY));
      rest_.remove_prefix(count * sizeof(XY));
      return points_;
    }
    for (XY& p : points_) {
      p = {take<double>(), take<double>()};
      rest_.remove_prefix((ordinates_ - 2) * sizeof(double));
    }
    return points_;
  }

  void geometry(int depth) {
    if (depth > max_depth)
      refuse("has collections nested more than " + std::to_string(max_depth) + " deep");
    const std::uint32_t type = header();
    if (type == point || type == line) {
      const auto points = sequence(type == point ? 1 : take<std::uint32_t>());
      if (points.empty() || (type == point && std::isnan(points[0].x))) return;
      extras_.points_or_lines = true;
      visit_(points, std::nullopt);
    } else if (type == polygon || type == triangle) {
      for (std::uint32_t ring = 0, count = take<std::uint32_t>(); ring < count; ++ring) {
        visit_(sequence(take<std::uint32_t>()), ring == 0 ? Role::shell : Role::hole);
      }
    } else if ((multipoint <= type && type <= collection) || type == polyhedron || type == tin) {
      for (auto count = take<std::uint32_t>(); count > 0; --count) geometry(depth + 1);
    } else {
      refuse("is curved, or of no known type; linearise it first");
    }
  }

  std::string_view rest_;
  Visit visit_;
  bool swapped_ = false;
  std::size_t ordinates_ = 2;
  std::vector<XY> points_;
  WkbExtras extras_;
};

}  // namespace

WkbExtras add_wkb(Shapes& layer, std::string_view wkb) {
  layer.add_feature();
  return Parser(wkb,
                [&](std::span<const XY> points, std::optional<Role> role) {
                  if (role) layer.add_ring(points, *role);
                })
      .run();
}

std::vector<Path> paths_of_wkb(std::string_view wkb) {
  std::vector<Path> paths;
  Parser(wkb, [&](std::span<const XY> points, std::optional<Role>) {
    if (!points.empty()) paths.emplace_back(points);
  }).run();
  return paths;
}

}  // namespace acetate
