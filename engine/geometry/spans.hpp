#pragma once

// What follows from the concept alone, for parts of curves between two points.

#include <algorithm>
#include <cmath>

#include "acetate/engine/error.hpp"
#include "acetate/engine/geometry/concept.hpp"
#include "acetate/engine/geometry/path.hpp"

namespace acetate::detail {

template <class G>
concept HasBorder = requires(const typename G::Curve& curve) { G::border_end(curve, true); };

/// Its curves may meet more than once, and bulge beyond the box of their ends.
template <class G>
concept HasArcs = requires(XY p) { G::spans(p, p, p); };

/// The part of a support from one point of it to a later one. On the sphere it may cross the seam.
template <Geometry G>
struct Span {
  typename G::Curve curve;
  typename G::Point left;
  typename G::Point right;
};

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

/// Whether its two ends say all about a span.
template <Geometry G>
bool is_plain(const Span<G>& span) {
  return G::is_representable(span.left) && G::is_representable(span.right) &&
         (!HasArcs<G> || G::join(span.left, span.right) == span.curve);
}

/// Calls `visit(span, forward)` for each x-monotone part of a path, in order; `forward` says
/// whether the path runs left to right there. Returns false if it has none, being a point.
template <Geometry G, class Visit>
bool for_each_span(const Path& path, Visit visit) {
  const bool is_open = path.open_start || path.open_end;
  if (path.points.empty()) throw Error(ErrorCode::usage, "a path needs a point");
  if (is_open && !(HasBorder<G> && has_open_sides<G>)) {
    throw Error(ErrorCode::usage, "lines and rays need the geometry OpenPlane");
  }
  if (!path.middles.empty() && !HasArcs<G>)
    throw Error(ErrorCode::usage, "arcs need the geometry Circular");
  for (const XY xy : path.points) {
    if (!std::isfinite(xy.x + xy.y)) checked_point<G>(xy);
  }
  bool any = false;
  const auto emit = [&](XY start, XY end, [[maybe_unused]] std::size_t segment) {
    auto from = G::point(start);
    auto to = G::point(end);
    if (same_point<G>(from, to) ||
        (G::border(from) != Border::none && G::border(from) == G::border(to)))
      return;
    const bool forward = runs_forward<G>(from, to);
    const auto curve = forward ? G::join(from, to) : G::join(to, from);
    if constexpr (HasBorder<G>) {
      if (path.open_start && segment == 0) from = G::border_end(curve, !forward);
      if (path.open_end && segment + 2 == path.points.size()) to = G::border_end(curve, forward);
    }
    visit(forward ? Span<G>{curve, from, to} : Span<G>{curve, to, from}, forward);
    any = true;
  };
  for (std::size_t i = 0; i + 1 < path.points.size(); ++i) {
    if constexpr (HasArcs<G>) {
      if (i + 2 < path.points.size() && std::ranges::binary_search(path.middles, i + 1)) {
        for (const auto& [span, forward] :
             G::spans(path.points[i], path.points[i + 1], path.points[i + 2])) {
          visit(span, forward);
          any = true;
        }
        ++i;
        continue;
      }
    }
    const Corners corners = G::corners(path.points[i], path.points[i + 1]);
    for (std::size_t c = 0; c + 1 < corners.count; ++c)
      emit(corners.at.at(c), corners.at.at(c + 1), i);
    if (corners.count == 0) continue;
    // A pole is reached along the meridian of the last corner, whatever longitude it was given.
    XY end = path.points[i + 1];
    const XY last = corners.at.at(corners.count - 1);
    if (has_poles<G> && G::border(G::point(end)) != Border::none) end.x = last.x;
    emit(last, end, i);
  }
  if (is_open && !any) throw Error(ErrorCode::usage, "a line or ray needs two different points");
  return any;
}

}  // namespace acetate::detail
