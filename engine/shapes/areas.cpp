// Measures all faces in one pass over the edges, by the trapezoid form of the shoelace formula
// (Green's theorem).
//
// A face's area is the sum, over its half-edges, of the signed strip between the half-edge and a
// horizontal line. The border is closed, so any line gives the same sum. Each face uses the line
// through one of its own vertices, which keeps the digits of small faces far from the origin.
//
// Three classes compute strips: for the plane, for edges that are straight in longitude and
// latitude, and for great-circle arcs. Each defines `level(y)`, the area between the x axis or
// equator and the height `y`, per unit of width.

#include "acetate/detail/shapes/areas.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include "acetate/detail/geometry/sphere/arcs.hpp"
#include "acetate/detail/shapes/arc_edges.hpp"

namespace acetate::detail {
namespace {

/// The area between an edge and the line at a face's level is
/// `width * (level - the face's level) + extra`.
struct Strip {
  double width;
  double level;
  double extra;
};

struct FlatStrips {
  static double level(double y) { return y; }

  /// The area that one square unit of the coordinates has near an edge.
  static double density(XY /*a*/, XY /*b*/) { return 1; }

  Strip operator()(XY a, XY b) const {
    return {b.x - a.x, a.y, (b.x - a.x) * (0.5 * b.y - 0.5 * a.y)};
  }
};

/// The sine, by a series for the small angles that most edges span, which is faster than
/// `std::sin`.
double sine(double x) {
  const double square = x * x;
  return square < 1e-4 ? x - x * square * (1.0 / 6 - square * (1.0 / 120 - square / 5040))
                       : std::sin(x);
}

/// The area of an ellipsoid between the equator and a latitude, per radian of longitude. It is a
/// Fourier series of terms `coefficient[k] * n * sin(n * latitude)`, with n = 2k + 1. Each term is
/// about flattening / 2 times the term before.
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
        coefficient_[k] += 2 * slope * std::cos(n * latitude) / (samples * n * n);
      }
    }
  }

  /// The mean of that area over the latitudes within `half` of `middle`, both in radians.
  [[nodiscard]] double mean(double middle, double half) const {
    // The mean of sin(nx) is sin(n middle) sin(n half) / (n half). Both sines come by recurrence.
    const double middle_sine = std::sin(middle);
    const double half_sine = sine(half);
    const double step = 2 - 4 * middle_sine * middle_sine;
    const double half_step = 2 - 4 * half_sine * half_sine;
    const double ratio = half == 0 ? 1 : half_sine / half;
    std::array wave = {-middle_sine, middle_sine};
    std::array spread = {-ratio, ratio};
    double sum = 0;
    for (std::size_t k = 0; k < terms; ++k) {
      sum += coefficient_[k] * wave[1] * spread[1];
      wave = {wave[1], step * wave[1] - wave[0]};
      spread = {spread[1], half_step * spread[1] - spread[0]};
    }
    return sum;
  }

 private:
  static constexpr std::size_t terms = 6;
  std::array<double, terms> coefficient_{};
};

/// Strips on an ellipsoid, under edges that are straight in longitude and latitude.
struct GraticuleStrips {
  [[nodiscard]] double level(double y) const { return zone.mean(y * radians, 0); }

  [[nodiscard]] double density(XY a, XY b) const {
    const double y = (a.y + b.y) / 2;
    const double step = 1e-4 / radians;
    return (level(y + step) - level(y - step)) * radians / (2 * step);
  }

  Strip operator()(XY a, XY b) const {
    return {(b.x - a.x) * radians,
            zone.mean(0.5 * (a.y + b.y) * radians, 0.5 * (b.y - a.y) * radians), 0};
  }

  Zone zone;
  double radians;
};

/// The same area as `Zone`, split into a spherical part and a small remainder. With z the sine of
/// the latitude, it is `whole() * z + (1 - z^2) * rest(z)`.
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

/// Strips under great-circle arcs. The spherical part has a closed form. The remainder is
/// integrated numerically by arc length, in which it is smooth even at a pole.
class ArcStrips {
 public:
  explicit ArcStrips(const Ellipsoid& ellipsoid) : zone_(ellipsoid) {}

  [[nodiscard]] double level(double y) const {
    const double z = std::sin(y * radians_per_degree);
    return zone_.whole() * z + (1 - z * z) * zone_.rest(z);
  }

  Strip operator()(XY a, XY b) const {
    const double width = (b.x - a.x) * radians_per_degree;
    if (width == 0) return {};
    const double middle = 0.5 * (a.y + b.y) * radians_per_degree;
    const double half_rise = 0.5 * (b.y - a.y) * radians_per_degree;
    const Angle mid{std::sin(middle), std::cos(middle)};
    const Angle rise = small(half_rise);
    const Angle turn = small(width / 2);
    const double spherical = 2 * std::atan2(turn.sin * mid.sin, turn.cos * rise.cos);
    return {width, 0, zone_.whole() * spherical + rest_along(mid, rise, turn)};
  }

 private:
  struct Angle {
    double sin;
    double cos;
  };

  static Angle small(double x) { return {sine(x), 1 - 2 * std::pow(sine(x / 2), 2)}; }

  /// Integrates the remainder by two-point Gauss-Legendre quadrature, on pieces of at most 0.01
  /// radians. The error is below 1e-12 of the strip.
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

  SplitZone zone_;
};

/// Takes the edges in batches, in memory order. The strips of a batch are computed on all threads
/// and then added up in a fixed order, so the sums do not depend on the number of threads.
template <class Strips>
Table<Face, double> face_areas(const RoundedArrangement& map, const Strips& strips,
                               const Context& context) {
  const Topology& topology = map.topology;
  Table<Face, double> levels(topology.face_count());
  parallel_for(topology.face_count(), [&](Index f) {
    const Boundary first = topology.first_boundary[Face{f}];
    const Halfedge h = first == none<Boundary> ? none<Halfedge> : topology.boundaries[first].first;
    levels[Face{f}] = h == none<Halfedge> ? 0 : strips.level(map.start(h).y);
  });
  struct Term {
    Face face;
    double area;
  };
  constexpr Index edges_at_once = 1 << 17;
  Array<Term> terms(std::size_t{2} * std::min(edges_at_once, topology.edge_count()));
  Table<Face, double> areas(topology.face_count(), 0.0);
  for (Index first = 0; first < topology.edge_count(); first += edges_at_once) {
    context.check();
    const Index count = std::min(edges_at_once, topology.edge_count() - first);
    const auto find_terms = [&](Index i) {
      const Halfedge east = forward(Edge{first + i});
      const Strip strip = strips(map.start(east), map.end(east));
      for (const Halfedge h : {east, twin(east)}) {
        const Face face = topology.face(h);
        double area =
            (strip.width * (strip.level - levels[face]) + strip.extra) * (h == east ? -1 : 1);
        if constexpr (!std::is_same_v<Strips, ArcStrips>) {
          if (map.is_curved)
            area += area_beyond_chord(map, h) * strips.density(map.start(h), map.end(h));
        }
        // On a flat map the border runs along the pole to the next half-edge, which adds a strip.
        if (map.is_pole(topology.target(h))) {
          const double width = (map.start(topology.next(h)).x - map.end(h).x) * radians_per_degree;
          area -= width * (strips.level(map.end(h).y) - levels[face]);
        }
        terms[2 * i + index(h) % 2] = {face, area};
      }
    };
    parallel_for(count, find_terms, 4096);
    for (const Term& term : std::span(terms).first(std::size_t{2} * count))
      areas[term.face] += term.area;
  }
  parallel_for(topology.face_count(), [&](Index f) {
    areas[Face{f}] = f == 0 && map.surface == Surface::plane ? 0 : std::max(areas[Face{f}], 0.0);
  });
  return areas;
}

/// Calls `measure` with the kind of strips that suits the map's surface and ellipsoid.
template <class Measure>
auto with_strips(const RoundedArrangement& map, Measure measure) {
  const std::optional<Ellipsoid>& ellipsoid = map.options.ellipsoid;
  if (map.surface == Surface::sphere)
    return measure(ArcStrips(ellipsoid.value_or(Ellipsoid{1, 0, radians_per_degree})));
  if (ellipsoid) return measure(GraticuleStrips{Zone(*ellipsoid), ellipsoid->radians_per_unit});
  return measure(FlatStrips());
}

}  // namespace

Areas measure(const RoundedArrangement& map, const Context& context) {
  Areas areas;
  areas.of_face =
      with_strips(map, [&](const auto& strips) { return face_areas(map, strips, context); });
  areas.of_feature = feature_areas(map, areas);
  return areas;
}

std::vector<double> area_terms(const RoundedArrangement& map, std::span<const RegionEdge> edges) {
  return with_strips(map, [&](const auto& strips) {
    std::vector<double> terms(edges.size());
    parallel_for(edges.size(), [&](Index i) {
      const Halfedge h = edges[i].along;
      const double level = strips.level(edges[i].reference_y);
      const Strip strip = strips(map.start(forward(edge(h))), map.end(forward(edge(h))));
      terms[i] = (strip.width * (strip.level - level) + strip.extra) * (is_forward(h) ? -1 : 1);
      // The strip along a pole is split at longitude 0 between the half-edge that arrives there and
      // the half-edge that leaves, so that neither needs to know the other.
      const auto along_pole = [&](XY at) {
        return at.x * radians_per_degree * (strips.level(at.y) - level);
      };
      if (map.is_pole(map.topology.target(h))) terms[i] += along_pole(map.end(h));
      if (map.is_pole(map.topology.origin(h))) terms[i] -= along_pole(map.start(h));
    });
    return terms;
  });
}

std::vector<double> feature_areas(const RoundedArrangement& map, const Areas& areas) {
  std::vector<double> sums(map.features.feature_count());
  for (Index f = 0; f < map.topology.face_count(); ++f) {
    for (const Index feature : map.covers[Face{f}]) sums[feature] += areas.of_face[Face{f}];
  }
  return sums;
}

}  // namespace acetate::detail
