// A face's area is the sum, over its half-edges, of the signed strip between the half-edge and the
// level of one of the face's own vertices. Measuring from so near keeps the digits of small faces.

#include "acetate/engine/rounding/areas.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace acetate::detail {
namespace {

class FlatStrips {
 public:
  explicit FlatStrips(XY origin) : origin_(origin) {}

  double operator()(XY a, XY b) const {
    return (a.x - b.x) * (0.5 * (a.y - origin_.y) + 0.5 * (b.y - origin_.y));
  }

 private:
  XY origin_;
};

/// The area between the equator and a latitude, per radian of longitude, as a sum of
/// `coefficient[k] * sin((2k + 1) * latitude)`. Each term is about flattening / 2 times the last.
class Zone {
 public:
  explicit Zone(const Ellipsoid& ellipsoid) {
    const double e2 = ellipsoid.flattening * (2 - ellipsoid.flattening);
    constexpr int samples = 64;
    for (int i = 0; i < samples; ++i) {
      const double latitude = (i + 0.5) * std::numbers::pi / (2 * samples);
      const double s = std::sin(latitude);
      const double slope = ellipsoid.radius * ellipsoid.radius * (1 - e2) * std::cos(latitude) /
                           std::pow(1 - e2 * s * s, 2);
      for (std::size_t k = 0; k < terms; ++k) {
        const auto n = static_cast<double>(2 * k + 1);
        coefficient_[k] += 2 * slope * std::cos(n * latitude) / (samples * n);
      }
    }
  }

  /// The mean over the latitudes within `half` of `middle`, in radians.
  [[nodiscard]] double mean(double middle, double half) const {
    // The mean of sin(nx) is sin(n middle) sin(n half) / (n half). Both sines come by recurrence.
    const double sine = std::sin(middle);
    const double half_sine = std::sin(half);
    const double step = 2 - 4 * sine * sine;
    const double half_step = 2 - 4 * half_sine * half_sine;
    const double ratio = half == 0 ? 1 : half_sine / half;
    std::array wave = {-sine, sine};
    std::array spread = {-ratio, ratio};
    double sum = 0;
    for (std::size_t k = 0; k < terms; ++k) {
      sum += coefficient_[k] * wave[1] * spread[1] / static_cast<double>(2 * k + 1);
      wave = {wave[1], step * wave[1] - wave[0]};
      spread = {spread[1], half_step * spread[1] - spread[0]};
    }
    return sum;
  }

 private:
  static constexpr std::size_t terms = 6;
  std::array<double, terms> coefficient_{};
};

/// For edges that are straight in longitude and latitude.
class GraticuleStrips {
 public:
  GraticuleStrips(const Zone& zone, double radians, XY origin)
      : zone_(zone), radians_(radians), level_(zone.mean(origin.y * radians, 0)) {}

  double operator()(XY a, XY b) const {
    const double mean = zone_.mean(0.5 * (a.y + b.y) * radians_, 0.5 * (b.y - a.y) * radians_);
    return (a.x - b.x) * radians_ * (mean - level_);
  }

 private:
  const Zone& zone_;
  double radians_;
  double level_;
};

template <class StripsFrom>
Table<Face, double> face_areas(const Map& map, StripsFrom strips_from) {
  const Topology& topology = map.topology;
  const auto start = [&](Halfedge h) { return map.coordinates[topology.origin(h)]; };
  Table<Face, double> areas(topology.face_count());
  parallel_for(topology.face_count(), [&](Index i) {
    const Face face{i};
    double sum = 0;
    if (!map.covers[face].empty()) {
      const auto strip =
          strips_from(start(topology.boundaries[topology.first_boundary[face]].first));
      topology.for_each_around(face, [&](Halfedge h) { sum += strip(start(h), start(twin(h))); });
    }
    areas[face] = std::max(sum, 0.0);
  });
  return areas;
}

}  // namespace

Areas measure(const Map& map, const std::optional<Ellipsoid>& ellipsoid) {
  Areas areas;
  if (ellipsoid) {
    const Zone zone(*ellipsoid);
    areas.of_face = face_areas(
        map, [&](XY origin) { return GraticuleStrips(zone, ellipsoid->radians_per_unit, origin); });
  } else {
    areas.of_face = face_areas(map, [](XY origin) { return FlatStrips(origin); });
  }
  areas.of_feature.resize(map.features.feature_count());
  for (Index f = 0; f < map.topology.face_count(); ++f) {
    for (const Index feature : map.covers[Face{f}]) {
      areas.of_feature[feature] += areas.of_face[Face{f}];
    }
  }
  return areas;
}

}  // namespace acetate::detail
