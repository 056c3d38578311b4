#pragma once

// Point location and vertical ray shooting. All strategies give the same answers, on vertices and
// edges too, and all stay right while the arrangement is edited. A locator is for one thread, and
// must not be used after its arrangement is gone. Several threads may each have a locator of one
// arrangement, and call the other functions here, while no thread edits it.

#include "acetate/engine/topology/basic_arrangement.hpp"

namespace acetate {

/// A locator without an index. It walks from the nearest of about sqrt(n) vertices.
template <Geometry G>
std::unique_ptr<Locator> walk_locator(const BasicArrangement<G>& arrangement);

/// A locator that walks from a nearby landmark, one of about n points whose faces are known. It is
/// usually the fastest, unless faces have very many edges. After an edit, only the landmarks in the
/// faces that changed are located again.
template <Geometry G>
std::unique_ptr<Locator> landmark_locator(const BasicArrangement<G>& arrangement);

/// A trapezoidal map: expected O(log n) for each query, whatever the shapes. After an edit it
/// answers by walking, until the walks have cost about as much as building the map again, which it
/// then does.
template <Geometry G>
std::unique_ptr<Locator> trapezoid_locator(const BasicArrangement<G>& arrangement);

/// Locates many points in one sweep.
template <Geometry G>
std::vector<Location> locate_all(const BasicArrangement<G>& arrangement, std::span<const XY> points,
                                 const Context& context = {});

/// The faces, edges and vertices that a curve passes through, in its own order. Nothing is
/// inserted.
template <Geometry G>
std::vector<Location> zone(const BasicArrangement<G>& arrangement, const InputOf<G>& input,
                           Locator* locator = nullptr);

/// Whether a curve touches any vertex or edge. The search stops at the first that it finds.
template <Geometry G>
bool meets(const BasicArrangement<G>& arrangement, const InputOf<G>& input,
           Locator* locator = nullptr);

/// A point that several curves have in common.
template <Geometry G>
struct Meeting {
  typename G::Point point;
  std::vector<CurveId> curves;  ///< The positions of the curves in the input, in ascending order.
};

/// Where curves cross or touch each other, in sweep order, without building an arrangement. Curves
/// that overlap are reported at each vertex of the overlap.
template <Geometry G>
std::vector<Meeting<G>> find_meetings(std::span<const InputOf<G>> inputs,
                                      const Context& context = {});

}  // namespace acetate
