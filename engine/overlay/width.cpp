// Tests whether a region's largest inscribed circle reaches a given diameter, without building a
// medial axis or a negative buffer.
//
// A disc that fits can be slid until it touches the border. So a disc is rolled along the inside of
// each edge. Its centre moves on a straight track, each nearby edge blocks one interval of the
// track, and the disc fits if the intervals leave a gap. At a reflex corner between consecutive
// sides, one more disc is tried, on the bisector; other positions round the corner are not. A box
// tree finds the nearby edges, so the cost is about O(n log n) for n edges if few are near each
// track.

#include "acetate/detail/overlay/width.hpp"

#include <optional>

#include "acetate/detail/support/box_tree.hpp"

namespace acetate::detail {
namespace {

/// The relative change in the radius that keeps rounding errors from deciding a tangency. The disc
/// is shrunk for edges that run along with the track, so that the edge it rolls on never blocks it.
/// It is enlarged for edges that run against the track, so that the far side of a needle always
/// does.
constexpr double slack = 1e-6;

using Interval = std::pair<double, double>;

/// The path of the disc's centre: `length` from `origin`, in the unit direction `ahead`.
struct Track {
  /// The coordinates of a point along the track and to its left.
  [[nodiscard]] XY local(XY p) const {
    const XY step{p.x - origin.x, p.y - origin.y};
    return {step.x * ahead.x + step.y * ahead.y, step.y * ahead.x - step.x * ahead.y};
  }

  XY origin;
  XY ahead;
  double length;
};

/// The interval of the x axis that is within `radius` of the segment from `a` to `b`. An empty
/// interval has its first bound above its second.
Interval blocked_interval(XY a, XY b, double radius) {
  Interval covered{HUGE_VAL, -HUGE_VAL};
  const auto cover = [&](double from, double to) {
    covered = {std::min(covered.first, from), std::max(covered.second, to)};
  };
  for (const XY end : {a, b}) {
    if (std::abs(end.y) >= radius) continue;
    const double half = std::sqrt(radius * radius - end.y * end.y);
    cover(end.x - half, end.x + half);
  }
  const double length = std::hypot(b.x - a.x, b.y - a.y);
  for (const double way : {-radius / length, radius / length}) {
    const XY shift{(a.y - b.y) * way, (b.x - a.x) * way};
    if ((a.y + shift.y < 0) == (b.y + shift.y < 0) || a.y == b.y) continue;
    const double x = shift.x + std::lerp(a.x, b.x, (a.y + shift.y) / (a.y - b.y));
    cover(x, x);
  }
  return covered;
}

class DiscFitter {
 public:
  DiscFitter(std::span<const Side> sides, double radius) : sides_(sides), radius_(radius) {
    for (const auto& [from, to] : sides) boxes_.push_back(bounds(from, to));
    tree_ = BoxTree(boxes_);
  }

  /// Whether the disc is clear of all edges at some point of a track.
  bool has_room(const Track& track) {
    const XY end{track.origin.x + track.ahead.x * track.length,
                 track.origin.y + track.ahead.y * track.length};
    const Bounds near = bounds(track.origin, end).grown({2 * radius_, 2 * radius_, 0});
    const auto is_near = [&](const Bounds& box) { return near.meets(box); };
    blocked_.clear();
    tree_.search(is_near, [&](Index i) {
      if (!is_near(boxes_[i])) return;
      const XY a = track.local(sides_[i].from);
      const XY b = track.local(sides_[i].to);
      blocked_.push_back(blocked_interval(a, b, radius_ * (b.x < a.x ? 1 + slack : 1 - slack)));
    });
    std::ranges::sort(blocked_);
    double first_free = 0;
    for (const auto& [from, to] : blocked_) {
      if (from < first_free) first_free = std::max(first_free, to);
    }
    return first_free <= track.length;
  }

 private:
  static Bounds bounds(XY a, XY b) { return Bounds::of({a.x, a.y, 0}, {b.x, b.y, 0}); }

  std::span<const Side> sides_;
  double radius_;
  std::vector<Bounds> boxes_;
  BoxTree tree_;
  std::vector<Interval> blocked_;
};

}  // namespace

bool holds_disc(std::span<const Side> sides, double diameter) {
  const double radius = diameter / 2;
  DiscFitter fitter(sides, radius);
  std::optional<XY> before;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const auto& [from, to] = sides[i];
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    if (!std::isnormal(length)) continue;
    const XY ahead{(to.x - from.x) / length, (to.y - from.y) / length};
    const auto beside = [&, &from = from](XY way) {
      return XY{from.x - way.y * radius, from.y + way.x * radius};
    };
    if (fitter.has_room({beside(ahead), ahead, length})) return true;
    if (before && sides[i - 1].to == from && before->x * ahead.y < before->y * ahead.x) {
      const double size = std::hypot(before->x + ahead.x, before->y + ahead.y);
      const XY round{(before->x + ahead.x) / size, (before->y + ahead.y) / size};
      if (size > 0 && fitter.has_room({beside(round), round, 0})) return true;
    }
    before = ahead;
  }
  return false;
}

}  // namespace acetate::detail
