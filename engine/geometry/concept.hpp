#pragma once

// All that the sweep and the half-edge structure know about geometry.
//
// A surface is drawn on a rectangle of parameters x and y, and points are ordered by x, then by y.
// So the sweep line leans back by an infinitesimal angle, a vertical curve runs "left to right"
// from its bottom to its top, and its west side is "above" it.

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>

#include "acetate/engine/numeric/sign.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// What the four sides of the parameter rectangle are.
enum class Surface {
  /// All four are open. Curves that reach them meet in one vertex at infinity.
  plane,
  /// Left and right are identified; bottom and top are each contracted to a pole.
  sphere,
};

/// The side of the parameter rectangle that a point lies on. An identified side is no border.
enum class Border : unsigned char { none, bottom, left, top, right };

/// Which of two curves ends first.
enum class FirstToEnd { lower, upper, both };

/// The open stretch of the sweep in which two neighbouring curves are both still to be swept.
template <class Point>
struct Stretch {
  const Point& from;  ///< Where the sweep line is.
  const Point& to;    ///< The right end of the curve that ends first.
  FirstToEnd first_to_end;
};

/// The points at which the x-monotone parts of an input edge start. Two in a row on one border are
/// the same vertex, and no part lies between them.
struct Corners {
  std::array<XY, 3> at;
  std::size_t count;
};

/// A surface with a family of curves on it. Every predicate must be exact.
///
/// A `Curve` is a support: an x-monotone curve as it was given, directed left to right. Edges are
/// parts of supports between two points, so splitting one constructs nothing and the algebraic
/// degree never grows. A model on `Surface::sphere` also has `seam()`, a point that is before all
/// others, and `runs_forward(p, q)`, true if `join(p, q)` runs left to right.
template <class G>
concept Geometry = requires(const typename G::Point& p, const typename G::Curve& c,
                            const Stretch<typename G::Point>& stretch, XY xy) {
  { G::surface } -> std::convertible_to<Surface>;

  // The point with these coordinates; the coordinates nearest to a point, found by a rounding that
  // never reverses the order of x; and whether that rounding leaves the point where it is.
  { G::point(xy) } -> std::same_as<typename G::Point>;
  { G::coordinates(p) } -> std::same_as<XY>;
  { G::is_representable(p) } -> std::same_as<bool>;

  // The side of the parameter rectangle that a point is on, if any. A model that has such points
  // also has `border_end(curve, right)`, the point of the side at which a curve ends.
  { G::border(p) } -> std::same_as<Border>;

  // The shortest curve from one representable point to another, and how to make it x-monotone.
  { G::join(p, p) } -> std::same_as<typename G::Curve>;
  { G::corners(xy, xy) } -> std::same_as<Corners>;

  // The order of points: by x alone, and by x then y. `key` is a finite hint for sorting: a point
  // with a smaller key is earlier.
  { G::compare_x(p, p) } -> std::same_as<Sign>;
  { G::compare(p, p) } -> std::same_as<Sign>;
  { G::key(p) } -> std::same_as<double>;

  // Positive if the point, which is within the curve's range, is above it.
  { G::side(c, p) } -> std::same_as<Sign>;

  // The vertical order of two curves just right, or left, of a point on both. Zero if they overlap.
  { G::compare_right(c, c, p) } -> std::same_as<Sign>;
  { G::compare_left(c, c, p) } -> std::same_as<Sign>;

  // One support for two that meet end to start, if they are parts of one x-monotone curve.
  { G::extend(c, c) } -> std::same_as<std::optional<typename G::Curve>>;

  // The order of two curves on the sweep line just after it has passed a point that is above both
  // or below both. Zero if they overlap.
  { G::compare_beside(c, c, p) } -> std::same_as<Sign>;

  // The first point of the stretch at which a lower and an upper curve meet.
  { G::crossing(c, c, stretch) } -> std::same_as<std::optional<typename G::Point>>;
};

/// Whether two curves end a stretch in the opposite order. Those that can meet only once then
/// cross within it, and otherwise do not.
template <class G>
bool changes_order(const typename G::Curve& lower, const typename G::Curve& upper,
                   const Stretch<typename G::Point>& stretch) {
  if (stretch.first_to_end == FirstToEnd::both) return false;
  return stretch.first_to_end == FirstToEnd::lower ? G::side(upper, stretch.to) == Sign::positive
                                                   : G::side(lower, stretch.to) == Sign::negative;
}

}  // namespace acetate
