#include "support/scenes.hpp"

#include <rapidcheck.h>

#include <cmath>
#include <random>

#include "support/geos.hpp"

namespace acetate::test {
namespace {

int pick(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

double nudged(double value, int ulps) {
  for (int i = 0; i < std::abs(ulps); ++i) value = std::nextafter(value, ulps * HUGE_VAL);
  return value;
}

class Placer {
 public:
  explicit Placer(Kind kind) : kind_(kind), random_(static_cast<unsigned>(pick(0, 1 << 30))) {
    if (kind == Kind::huge) exponent_ = between(0, 1) == 0 ? 1020 : between(500, 1020);
    if (kind == Kind::tiny) exponent_ = between(0, 1) == 0 ? -1072 : between(-1060, -500);
  }

  [[nodiscard]] int exponent() const { return exponent_; }

  /// `i` and `j` are within 4 of zero.
  XY operator()(int i, int j) {
    const double x = i;
    const double y = j;
    switch (kind_) {
      case Kind::lattice: return {x, y};
      case Kind::near_vertical: return {nudged(1.5, i), y * scale_};
      case Kind::crowded: return {nudged(1, i * spread_), nudged(-2, j * spread_)};
      case Kind::mixed:
        return {x * std::pow(1e100, between(-3, 3)), y * std::pow(1e100, between(-3, 3))};
      case Kind::graticule: return {45 * x + (i % 2) * shift_, j % 4 == 0 ? 22.5 * y : 20 * y};
      case Kind::polar: {
        const double latitude =
            between(0, 3) == 0 ? 60 + scale_ : nudged(90, -std::abs(j) * spread_);
        return {45 * x + between(0, 1) * shift_, between(0, 7) == 0 ? -latitude : latitude};
      }
      case Kind::antimeridian:
        return {std::abs(i) == 4 ? 40 * x : nudged(i < 0 ? -180 : 180, -i * spread_),
                10 * y * scale_};
      case Kind::globe_crowded:
        return {nudged(45 * std::round(shift_), i * spread_), nudged(30 * scale_, j * spread_)};
      case Kind::pencil:
        // Every second vertex is opposite the one before.
        opposite_ = !opposite_;
        last_ = opposite_ ? XY{-last_.x * scale_, -last_.y * scale_} : XY{x + 0.1, y * scale_};
        return {nudged(last_.x + 1.0 / 3, between(-1, 1)), last_.y + 0.7};
      default: return {jitter(x * scale_ + shift_), jitter(y * scale_ + x * shift_ / 8)};
    }
  }

 private:
  int between(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }

  double jitter(double value) {
    const double scaled = std::ldexp(value, exponent_);
    // The neighbours of zero are subnormal, which is the mixed kind's business.
    return value != 0 && between(0, 2) == 0 ? nudged(scaled, between(-2, 2)) : scaled;
  }

  Kind kind_;
  std::mt19937 random_;
  int exponent_ = 0;
  int spread_ = between(1, 4);
  double scale_ = between(3, 20) / 10.0;
  double shift_ = between(0, 9) / 3.0;
  bool opposite_ = true;
  XY last_{};
};

bool has_antipodal_edge(std::span<const XY> ring) try {
  detail::for_each_corner<Sphere>(ring, [](XY) {});
  return false;
} catch (const Error&) {
  return true;
}

Scene draw_scene(Kind kind) {
  Placer place(kind);
  const int reach = pick(1, 4);
  Scene scene{std::vector<Shapes>(static_cast<std::size_t>(pick(1, 3))), place.exponent()};
  for (Shapes& layer : scene.layers) {
    for (int features = pick(1, 2); features > 0; --features) {
      layer.add_feature();
      for (int r = 0, rings = std::max(1, pick(-1, 3)); r < rings; ++r) {
        std::vector<XY> ring;
        for (int points = std::max(pick(1, 6), pick(1, 4)); points > 0; --points) {
          const int i = pick(-reach, reach);
          ring.push_back(place(i, pick(-reach, reach)));
        }
        if (is_spherical(kind) && has_antipodal_edge(ring)) ring.resize(1);
        layer.add_ring(ring, r > 0 && pick(0, 1) == 1 ? Role::hole : Role::shell);
      }
    }
  }
  return scene;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Scene& scene) {
  for (const Shapes& layer : scene.layers) {
    out << "layer({";
    for (std::uint32_t f = 0; f < layer.feature_count(); ++f) out << '"' << wkt(layer, f) << "\", ";
    out << "}),\n";
  }
  return out;
}

bool holds_for_scenes(Kind kind, const std::function<void(const Scene&)>& property) {
  return rc::check([&] { property(*rc::gen::exec([kind] { return draw_scene(kind); })); });
}

}  // namespace acetate::test
