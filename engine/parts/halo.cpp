#include "acetate/detail/parts/halo.hpp"

#include <cfloat>

namespace acetate::detail {
namespace {

constexpr Bounds globe = {{-181, -90, 0}, {181, 90, 0}};

/// A margin far larger than rounding or a grid can move anything within a box. A margin that is too
/// large only costs time.
Place slack(const Bounds& box, double grid) {
  const auto along = [&](std::size_t axis) {
    return std::max(std::abs(box.low.at(axis)), std::abs(box.high.at(axis))) * 0x1p-40 + 2 * grid +
           DBL_MIN;
  };
  return {along(0), along(1), 0};
}

}  // namespace

double Reach::x_of(XY p) const {
  return surface == Surface::sphere && std::abs(p.x) > 180 ? std::remainder(p.x, 360) : p.x;
}

Bounds Reach::of_points(std::span<const XY> points) const {
  Bounds box;
  if (points.empty()) return box;
  for (const XY p : points) box.add({{x_of(p), p.y, 0}, {x_of(p), p.y, 0}});
  if (surface == Surface::plane) return box.grown(slack(box, grid));
  return Bounds{{box.low[0], -90, 0}, {box.high[0], 90, 0}}.grown(slack(globe, 0));
}

/// A ring within a lune narrower than a hemisphere has its smaller side within that lune too. An
/// oriented ring may enclose its larger side.
bool Reach::may_wrap(const Bounds& points) const {
  return surface == Surface::sphere && (oriented || points.high[0] - points.low[0] > 179);
}

Bounds Reach::of_ring(std::span<const XY> ring) const {
  const Bounds box = of_points(ring);
  return may_wrap(box) ? globe : box;
}

/// The antimeridian is at both ends of the map, and belongs to the part at the west end.
bool Halo::meets_core(const Bounds& box) const {
  return (core_.west <= box.high[0] && box.low[0] <= core_.east) ||
         (reach_.surface == Surface::sphere && core_.owns(-180) && box.high[0] >= 180);
}

void Halo::take_in(std::span<const XY> ring) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const XY next = ring[i + 1 < ring.size() ? i + 1 : 0];
    if (reach_.surface == Surface::sphere) take_in_arc(ring[i], next);
    if (reach_.surface == Surface::plane) take_in_segment(ring[i], next);
  }
}

void Halo::take_in_arc(XY a, XY b) {
  const Bounds between = reach_.of_points(std::array{a, b});
  const double width = between.high[0] - between.low[0];
  if (width < 181 && meets_core(between) && !core_.holds(between)) boxes_.push_back(between);
  if (width < 179) return;
  // The arc crosses the antimeridian, or passes so close to a pole that it might.
  const double west = std::min(reach_.x_of(a), reach_.x_of(b));
  const double east = std::max(reach_.x_of(a), reach_.x_of(b));
  const std::array ends = {reach_.of_points(std::array{XY{-180, 0}, XY{west, 0}}),
                           reach_.of_points(std::array{XY{east, 0}, XY{180, 0}})};
  if (meets_core(ends[0]) || meets_core(ends[1]))
    boxes_.insert(boxes_.end(), ends.begin(), ends.end());
}

void Halo::take_in_segment(XY a, XY b) {
  constexpr double most_pieces = 64;
  const Bounds whole = reach_.of_points(std::array{a, b});
  if (!meets_core(whole) || core_.holds(whole)) return;
  const double steps = std::min(std::abs(b.x - a.x), std::abs(b.y - a.y)) / step_;
  const int pieces = steps > 1 ? static_cast<int>(std::min(steps, most_pieces)) : 1;
  const Place by = slack(Bounds::of({a.x, a.y, 0}, {b.x, b.y, 0}), reach_.grid);
  const auto at = [&](int piece) {
    const double part = 1.0 * piece / pieces;
    return Place{std::lerp(a.x, b.x, part), std::lerp(a.y, b.y, part), 0};
  };
  for (int piece = 0; piece < pieces; ++piece)
    boxes_.push_back(Bounds::of(at(piece), at(piece + 1)).grown(by));
}

bool Halo::meets(const Bounds& box) const {
  const bool at_antimeridian =
      reach_.surface == Surface::sphere && (box.low[0] <= -180 || box.high[0] >= 180);
  bool found = at_antimeridian || meets_core(box);
  if (!found) {
    tree_.search([&](const Bounds& node) { return !found && node.meets(box); },
                 [&](Index own) { found = found || boxes_[own].meets(box); });
  }
  return found;
}

std::vector<XY> Halo::trimmed(std::span<const XY> ring) const {
  const Bounds box = reach_.of_points(ring);
  if (ring.size() < 2 || reach_.may_wrap(box)) return {ring.begin(), ring.end()};
  std::vector<XY> kept;
  if (!meets(box)) return kept;
  trim(ring, kept);
  kept.push_back(ring.back());
  return kept;
}

/// Appends the vertices of a stretch that must be kept, except for its last vertex.
void Halo::trim(std::span<const XY> stretch, std::vector<XY>& kept) const {
  const Bounds box = reach_.of_points(stretch);
  const bool joins_poles =
      reach_.surface == Surface::sphere && std::abs(stretch.front().y - stretch.back().y) == 180;
  if (core_.holds(box)) {
    kept.insert(kept.end(), stretch.begin(), stretch.end() - 1);
  } else if (stretch.size() == 2 || (!joins_poles && !meets(box))) {
    kept.push_back(stretch.front());
  } else {
    trim(stretch.first(stretch.size() / 2 + 1), kept);
    trim(stretch.subspan(stretch.size() / 2), kept);
  }
}

}  // namespace acetate::detail
