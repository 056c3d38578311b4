#pragma once

// Predicates on points and subcurves that follow from the concept alone, and the cutting of input
// curves into x-monotone subcurves.

#include <algorithm>
#include <cmath>

#include "acetate/engine/error.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

/// Curves of the model can reach an open or contracted side.
template <class G>
concept HasBorder = requires(const typename G::Curve& curve) { G::border_end(curve, true); };

template <class G>
concept CrossesAtMostOnce = requires { requires G::crosses_at_most_once; };

template <class G>
concept IsStraight = requires { requires G::is_straight; };

/// The model can cut the circular arcs of a `Path`.
template <class G>
concept HasArcs = requires(XY p) { G::spans(p, p, p); };

/// The name by which a model's `spans` knows a subcurve.
template <class G>
using Span = Subcurve<G>;

/// Whether the shortest curve from one point to another runs left to right.
template <Geometry G>
bool runs_forward(const typename G::Point& from, const typename G::Point& to) {
  if constexpr (has_seam<G>) {
    return G::runs_forward(from, to);
  } else {
    return G::compare(from, to) == Sign::negative;
  }
}

/// Whether `join(p, q)` is defined. Across a seam there are two ways round, so the model must say.
template <Geometry G>
bool can_join(const typename G::Point& p, const typename G::Point& q) {
  if constexpr (requires { G::can_join(p, q); }) {
    return G::can_join(p, q);
  } else {
    return !has_seam<G>;
  }
}

/// Whether the sweep meets `p` on its way from `left` to `right`, both included.
template <Geometry G>
bool within(const typename G::Point& left, const typename G::Point& right,
            const typename G::Point& p) {
  const bool started = G::compare(left, p) != Sign::positive;
  if (has_seam<G> && G::compare(left, right) == Sign::positive) {
    return started || G::compare(p, right) != Sign::positive;
  }
  return started && G::compare(p, right) != Sign::positive;
}

template <Geometry G>
bool same_point(const typename G::Point& p, const typename G::Point& q) {
  return G::compare(p, q) == Sign::zero;
}

/// Whether two points make one vertex, as all the points of a contracted side do.
template <Geometry G>
bool same_vertex(const typename G::Point& p, const typename G::Point& q) {
  return same_point<G>(p, q) ||
         (has_poles<G> && G::border(p) != Border::none && G::border(p) == G::border(q));
}

/// The order of two curves on the sweep line just after it has passed `p`.
template <Geometry G>
Sign compare_after(const typename G::Curve& a, const typename G::Curve& b,
                   const typename G::Point& p) {
  const Sign side_a = G::side(a, p);
  const Sign side_b = G::side(b, p);
  if (side_a != side_b) return sign_of_difference(side_b, side_a);
  return side_a == Sign::zero ? G::compare_right(a, b, p) : G::compare_beside(a, b, p);
}

template <Geometry G>
typename G::Point checked_point(XY xy) {
  if (!std::isfinite(xy.x) || !std::isfinite(xy.y)) {
    throw Error(ErrorCode::input, "a coordinate is not a finite number");
  }
  return G::point(xy);
}

/// Whether a subcurve is the `join` of its two ends, so that its support need not be stored.
template <Geometry G>
bool is_join_of_ends(const Subcurve<G>& subcurve) {
  const auto& [curve, left, right, forward] = subcurve;
  return G::is_representable(left) && G::is_representable(right) &&
         (!(HasArcs<G> || HasOwnInput<G>) || G::join(left, right) == curve);
}

/// The subcurve that joins two different representable points, directed from the first.
template <Geometry G>
Subcurve<G> subcurve_between(const typename G::Point& from, const typename G::Point& to) {
  if (runs_forward<G>(from, to)) return {G::join(from, to), from, to, true};
  return {G::join(to, from), to, from, false};
}

template <Geometry G>
Corners corners_of(XY from, XY to) {
  if constexpr (requires { G::corners(from, to); }) {
    return G::corners(from, to);
  } else {
    return {{from}, 1};
  }
}

/// Throws if the model cannot take the path.
template <Geometry G>
void check_path(const Path& path) {
  if (path.points.empty()) throw Error(ErrorCode::usage, "a path needs a point");
  if ((path.open_start || path.open_end) && !(HasBorder<G> && has_open_sides<G>)) {
    throw Error(ErrorCode::usage, "lines and rays need the geometry OpenPlane");
  }
  if (!path.middles.empty() && !HasArcs<G>)
    throw Error(ErrorCode::usage, "arcs need the geometry Circular");
  for (const XY xy : path.points) {
    if (!std::isfinite(xy.x + xy.y)) checked_point<G>(xy);
  }
}

/// Visits the x-monotone subcurves of a path in order. Returns false if the path is only a point.
template <Geometry G, class Visit>
bool for_each_subcurve(const Path& path, Visit visit) {
  check_path<G>(path);
  bool any = false;
  const auto emit = [&](XY start, XY end, [[maybe_unused]] std::size_t segment) {
    const auto from = G::point(start);
    const auto to = G::point(end);
    if (same_vertex<G>(from, to)) return;
    Subcurve<G> subcurve = subcurve_between<G>(from, to);
    if constexpr (HasBorder<G>) {
      const auto extend = [&](bool right) {
        (right ? subcurve.right : subcurve.left) = G::border_end(subcurve.curve, right);
      };
      if (path.open_start && segment == 0) extend(!subcurve.forward);
      if (path.open_end && segment + 2 == path.points.size()) extend(subcurve.forward);
    }
    visit(subcurve);
    any = true;
  };
  for (std::size_t i = 0; i + 1 < path.points.size(); ++i) {
    if constexpr (HasArcs<G>) {
      if (i + 2 < path.points.size() && std::ranges::binary_search(path.middles, i + 1)) {
        for (auto& [subcurve, forward] :
             G::spans(path.points[i], path.points[i + 1], path.points[i + 2])) {
          subcurve.forward = forward;
          visit(subcurve);
          any = true;
        }
        ++i;
        continue;
      }
    }
    const Corners corners = corners_of<G>(path.points[i], path.points[i + 1]);
    for (std::size_t c = 0; c + 1 < corners.count; ++c)
      emit(corners.at.at(c), corners.at.at(c + 1), i);
    if (corners.count == 0) continue;
    // A pole is reached along the meridian of the last corner, whatever longitude it was given.
    XY end = path.points[i + 1];
    const XY last = corners.at.at(corners.count - 1);
    if (has_poles<G> && G::border(G::point(end)) != Border::none) end.x = last.x;
    emit(last, end, i);
  }
  if ((path.open_start || path.open_end) && !any)
    throw Error(ErrorCode::usage, "a line or ray needs two different points");
  return any;
}

/// Visits the subcurves of an input curve, and then its isolated points.
template <Geometry G, class OnSubcurve, class OnPoint>
void for_each_part(const InputOf<G>& input, OnSubcurve on_subcurve, OnPoint on_point) {
  if constexpr (HasOwnInput<G>) {
    const MonotoneParts<G> parts = G::make_x_monotone(input);
    std::ranges::for_each(parts.subcurves, on_subcurve);
    std::ranges::for_each(parts.points, on_point);
  } else if (!for_each_subcurve<G>(input, on_subcurve)) {
    on_point(G::point(input.points[0]));
  }
}

/// Collects the parts of an input curve, so that a bad curve is refused before any part is used.
template <Geometry G>
MonotoneParts<G> make_x_monotone(const InputOf<G>& input) {
  MonotoneParts<G> parts;
  for_each_part<G>(
      input, [&](const auto& subcurve) { parts.subcurves.push_back(subcurve); },
      [&](const auto& point) { parts.points.push_back(point); });
  return parts;
}

}  // namespace acetate::detail
