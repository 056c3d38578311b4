// A face's area is the sum, over its half-edges, of the signed strip between the half-edge and the
// level of one of the face's own vertices. Measuring from so near keeps the digits of small faces.

#include "acetate/engine/rounding/areas.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "acetate/engine/geometry/sphere/arcs.hpp"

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

/// Spares the library call for the small angles that most edges span.
double sine(double x) {
  const double square = x * x;
  return square < 1e-4 ? x - x * square * (1.0 / 6 - square * (1.0 / 120 - square / 5040))
                       : std::sin(x);
}

/// With z the sine of the latitude, the zone's area is `whole() * z + (1 - z^2) * rest(z)`.
class SplitZone {
 public:
  explicit SplitZone(const Ellipsoid& ellipsoid) {
    const double e2 = ellipsoid.flattening * (2 - ellipsoid.flattening);
    double power = ellipsoid.radius * ellipsoid.radius * (1 - e2);
    for (std::size_t k = 0; k <= terms; ++k, power *= e2) {
      const double term = power * static_cast<double>(k + 1) / static_cast<double>(2 * k + 1);
      whole_ += term;
      for (std::size_t lower = 0; lower < k; ++lower) rest_.at(lower) -= term;
    }
  }

  [[nodiscard]] double whole() const { return whole_; }

  [[nodiscard]] double rest(double z) const {
    double sum = 0;
    for (std::size_t k = terms; k-- > 0;) sum = sum * z * z + rest_[k];
    return sum * z;
  }

 private:
  static constexpr std::size_t terms = 7;
  double whole_ = 0;
  std::array<double, terms> rest_{};
};

/// For great-circle arcs. The spherical part of the zone has a closed form, and along a great
/// circle the rest is smooth in arc length, even at a pole.
class ArcStrips {
 public:
  ArcStrips(const SplitZone& zone, XY origin) : zone_(zone) {
    const double z = std::sin(origin.y * radians_per_degree);
    level_ = zone.whole() * z + (1 - z * z) * zone.rest(z);
  }

  double operator()(XY a, XY b) const {
    const double width = (b.x - a.x) * radians_per_degree;
    if (width == 0) return 0;
    if (std::abs(a.y) == 90) return width * (level_ - std::copysign(zone_.whole(), a.y));
    const double middle = 0.5 * (a.y + b.y) * radians_per_degree;
    const double half_rise = 0.5 * (b.y - a.y) * radians_per_degree;
    const Angle mid{std::sin(middle), std::cos(middle)};
    const Angle rise = small(half_rise);
    const Angle turn = small(width / 2);
    const double spherical = 2 * std::atan2(turn.sin * mid.sin, turn.cos * rise.cos);
    return level_ * width - zone_.whole() * spherical - rest_along(mid, rise, turn);
  }

 private:
  struct Angle {
    double sin;
    double cos;
  };

  static Angle small(double x) { return {sine(x), 1 - 2 * std::pow(sine(x / 2), 2)}; }

  /// By two-point Gauss-Legendre on parts of at most 0.01 radians: good to 1e-12 of the strip.
  [[nodiscard]] double rest_along(Angle mid, Angle rise, Angle turn) const {
    const double cosines = std::max(0.0, mid.cos * mid.cos - rise.sin * rise.sin);
    const double half_chord = std::sqrt(rise.sin * rise.sin + cosines * turn.sin * turn.sin);
    const double length = 2 * std::asin(std::min(half_chord, 1.0));
    if (length == 0) return 0;
    const double from = mid.sin * rise.cos - mid.cos * rise.sin;
    const double to = mid.sin * rise.cos + mid.cos * rise.sin;
    const double per_sine = 1 / sine(length);
    const int parts = static_cast<int>(length / 0.01) + 1;
    double sum = 0;
    for (int part = 0; part < parts; ++part) {
      for (const double node : {0.5 - 0.5 / std::numbers::sqrt3, 0.5 + 0.5 / std::numbers::sqrt3}) {
        const double s = (part + node) * length / parts;
        sum += zone_.rest((from * sine(length - s) + to * sine(s)) * per_sine);
      }
    }
    return cosines * turn.sin * turn.cos * per_sine * length * sum / parts;
  }

  const SplitZone& zone_;
  double level_;
};

template <class StripsFrom>
Table<Face, double> face_areas(const Map& map, StripsFrom strips_from) {
  const Topology& topology = map.topology;
  Table<Face, double> areas(topology.face_count());
  parallel_for(
      topology.face_count(),
      [&](Index i) {
        const Face face{i};
        double sum = 0;
        if (!map.covers[face].empty()) {
          const auto strip =
              strips_from(map.start(topology.boundaries[topology.first_boundary[face]].first));
          topology.for_each_around(face, [&](Halfedge h) {
            sum += strip(map.start(h), map.end(h));
            if (map.is_pole(topology.target(h)))
              sum += strip(map.end(h), map.start(topology.next(h)));
          });
        }
        areas[face] = std::max(sum, 0.0);
      },
      256);
  return areas;
}

}  // namespace

Areas measure(const Map& map, const std::optional<Ellipsoid>& ellipsoid) {
  Areas areas;
  if (map.surface == Surface::sphere) {
    const SplitZone zone(ellipsoid.value_or(Ellipsoid{1, 0, radians_per_degree}));
    areas.of_face = face_areas(map, [&](XY origin) { return ArcStrips(zone, origin); });
  } else if (ellipsoid) {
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
