#pragma once

// The `Geometry` concept: all that the sweep, the queries and the edits know about curves. It plays
// the part of CGAL's arrangement traits.
//
// A surface is parametrised by x and y over a rectangle, and points are ordered by x, then by y.
// This sweep order amounts to leaning the sweep line back by an infinitesimal angle. A vertical
// curve therefore runs "left to right" from its bottom to its top, and its west side is "above" it.

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

#include "acetate/engine/geometry/path.hpp"
#include "acetate/engine/numeric/sign.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate {

/// What a pair of opposite sides of the parameter rectangle is on the surface.
enum class SideKind {
  open,        ///< At infinity. All the curves that reach an open side end in one vertex there.
  closed,      ///< Part of the surface. The points on it are ordinary points.
  identified,  ///< Glued to the opposite side, along a seam that curves may cross.
  contracted,  ///< A single point, which is called a pole.
};

/// The boundary conditions of a surface. The sweep and the topology know nothing else about it.
struct Sides {
  SideKind left_and_right;
  SideKind bottom_and_top;

  friend bool operator==(const Sides&, const Sides&) = default;
};

/// The surfaces that maps are drawn on. A model may name one instead of declaring its `Sides`.
enum class Surface {
  plane,   ///< All four sides are open.
  sphere,  ///< Left and right are identified, and bottom and top are contracted.
};

namespace detail {

template <class G>
concept DeclaresSides = std::convertible_to<decltype(G::sides), Sides>;

template <class G>
consteval Sides sides_of() {
  using enum SideKind;
  if constexpr (DeclaresSides<G>) {
    static_assert(G::sides == Sides{open, open} || G::sides == Sides{closed, closed} ||
                      G::sides == Sides{identified, contracted},
                  "the sides must be all open, all closed, or those of a sphere");
    return G::sides;
  } else {
    return G::surface == Surface::plane ? Sides{open, open} : Sides{identified, contracted};
  }
}

template <class G>
inline constexpr bool has_seam = sides_of<G>().left_and_right == SideKind::identified;

template <class G>
inline constexpr bool has_poles = sides_of<G>().bottom_and_top == SideKind::contracted;

template <class G>
inline constexpr bool has_open_sides = sides_of<G>().bottom_and_top == SideKind::open;

}  // namespace detail

/// The side of the parameter rectangle that a point lies on. An identified side is no border.
enum class Border : unsigned char { none, bottom, left, top, right };

/// Which of two curves ends first.
enum class FirstToEnd { lower, upper, both };

/// The open interval of the sweep in which two neighbouring curves are both still to be swept.
template <class Point>
struct Stretch {
  const Point& from;  ///< Where the sweep line is. It need not be on either curve.
  const Point& to;    ///< The right end of the curve that ends first.
  FirstToEnd first_to_end;
};

/// The points at which the x-monotone parts of an input segment start. Two consecutive corners on
/// the same contracted side are one vertex, and no part lies between them.
struct Corners {
  std::array<XY, 3> at;
  std::size_t count;
};

/// An x-monotone subcurve: the part of a support from one of its points to a later one. Where the
/// surface has a seam, a subcurve may cross it, and then `right` comes before `left` in the sweep.
template <class G>
struct Subcurve {
  typename G::Curve curve;
  typename G::Point left;
  typename G::Point right;
  bool forward = true;  ///< Whether the input curve runs from `left` to `right`.

  [[nodiscard]] const typename G::Point& start() const { return forward ? left : right; }
  [[nodiscard]] const typename G::Point& end() const { return forward ? right : left; }
};

/// What an input curve is cut into. The subcurves need not be connected, and may meet each other.
template <class G>
struct MonotoneParts {
  std::vector<Subcurve<G>> subcurves{};     ///< In the curve's own order.
  std::vector<typename G::Point> points{};  ///< The isolated points.
};

namespace detail {

template <class G>
concept HasOwnInput = requires(const typename G::Input& input) {
  { G::make_x_monotone(input) } -> std::same_as<MonotoneParts<G>>;
};

template <class G>
struct InputType : std::type_identity<Path> {};

template <HasOwnInput G>
struct InputType<G> : std::type_identity<typename G::Input> {};

}  // namespace detail

/// The type in which curves are given to a model: its own `Input`, or else `Path`.
template <class G>
using InputOf = typename detail::InputType<G>::type;

/// A surface with a family of curves on it. Every predicate must be exact.
///
/// A `Curve` is a support: an x-monotone curve as it was given, directed left to right. An edge is
/// the part of a support between two points, so splitting an edge constructs no curve and the
/// algebraic degree never grows. Two supports that overlap must do so all through their common
/// range. A `Curve` has `==`, and both it and a `Point` have a default value.
///
/// Besides the members below, a model may have these:
///
///     Input, make_x_monotone(input)  The type in which its curves are given, and a function that
///                                    cuts one into `MonotoneParts`. The default is `Path`.
///     crosses_at_most_once           True if two supports that do not overlap share at most one
///                                    point, and never touch without crossing. It saves time.
///     is_straight                    True if every edge stays within the box of its two ends,
///                                    and the rounding of y is monotone. It saves time.
///     corners(from, to)              Where a segment of a `Path` is cut to be x-monotone.
///     border_end(curve, right)       The point at which a curve reaches an open or contracted
///                                    side. Needed if any curve does.
///
/// A model whose left and right sides are identified also needs `seam()`, a point before all
/// others, and `runs_forward(p, q)`, which is true if the shortest curve from p to q runs left to
/// right. Its locators walk only between points for which `can_join(p, q)` is true.
template <class G>
concept Geometry = requires(const typename G::Point& p, const typename G::Curve& c,
                            const Stretch<typename G::Point>& stretch, XY xy) {
  // The boundary conditions, as `sides` or by the name of a `surface`.
  requires detail::DeclaresSides<G> || std::convertible_to<decltype(G::surface), Surface>;

  // The point with given coordinates; the coordinates of a point, rounded in a way that never
  // reverses the order of x; and whether that rounding is exact.
  { G::point(xy) } -> std::same_as<typename G::Point>;
  { G::coordinates(p) } -> std::same_as<XY>;
  { G::is_representable(p) } -> std::same_as<bool>;

  // The open or contracted side of the parameter rectangle that a point is on, if any.
  { G::border(p) } -> std::same_as<Border>;

  // The shortest curve from a representable point to a later one. Point location walks along it.
  { G::join(p, p) } -> std::same_as<typename G::Curve>;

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

  // A support that covers two others, which meet end to start, if they are parts of one curve.
  { G::extend(c, c) } -> std::same_as<std::optional<typename G::Curve>>;

  // The order of two curves on the sweep line just after it has passed a point that is above both
  // or below both. Zero if they overlap.
  { G::compare_beside(c, c, p) } -> std::same_as<Sign>;

  // The first point of the stretch at which two curves cross or touch. The first curve is below the
  // second at the start of the stretch.
  { G::crossing(c, c, stretch) } -> std::same_as<std::optional<typename G::Point>>;
};

/// Whether two curves have changed places by the end of a stretch. For curves that cross at most
/// once, this says whether they cross within the stretch.
template <class G>
bool changes_order(const typename G::Curve& lower, const typename G::Curve& upper,
                   const Stretch<typename G::Point>& stretch) {
  if (stretch.first_to_end == FirstToEnd::both) return false;
  return stretch.first_to_end == FirstToEnd::lower ? G::side(upper, stretch.to) == Sign::positive
                                                   : G::side(lower, stretch.to) == Sign::negative;
}

}  // namespace acetate
