#pragma once

#include <functional>
#include <ranges>

#include "acetate/engine/topology/subdivision.hpp"

namespace acetate {

/// The vertices, edges and faces into which curves cut a surface, with a value on every face.
///
/// 1. Points are exact: a crossing is never rounded.
/// 2. Each edge is an x-monotone part of an input curve and names the curves that run along it.
/// 3. `Face{0}` always exists. In the plane it is the unbounded face.
template <Geometry G, class FaceData>
class Arrangement {
 public:
  using Point = typename G::Point;

  /// Gives each face of a subdivision the value `data_of(face)`, in face order.
  template <std::invocable<Face> DataOf>
  Arrangement(detail::Subdivision<G> subdivision, DataOf data_of) : core_(std::move(subdivision)) {
    faces_.reserve(face_count());
    for (const Face f : faces()) faces_.push_back({std::invoke(data_of, f)});
  }

  [[nodiscard]] std::size_t vertex_count() const { return core_.topology.vertex_count(); }
  [[nodiscard]] std::size_t edge_count() const { return core_.topology.edge_count(); }
  [[nodiscard]] std::size_t face_count() const { return core_.topology.face_count(); }

  [[nodiscard]] auto faces() const {
    return std::views::iota(0U, core_.topology.face_count()) |
           std::views::transform([](std::uint32_t i) { return Face{i}; });
  }

  [[nodiscard]] const Point& point(Vertex v) const { return core_.points[v]; }
  [[nodiscard]] Vertex origin(Halfedge h) const { return core_.topology.origin(h); }
  [[nodiscard]] Halfedge next(Halfedge h) const { return core_.topology.next(h); }
  [[nodiscard]] Face face(Halfedge h) const { return core_.topology.face(h); }
  [[nodiscard]] std::span<const Source> sources(Edge e) const { return core_.sources[e]; }

  FaceData& operator[](Face f) { return faces_[index(f)].value; }
  const FaceData& operator[](Face f) const { return faces_[index(f)].value; }

  /// The same arrangement with `convert(value)` on each face.
  template <std::invocable<const FaceData&> Convert>
  [[nodiscard]] auto transform(Convert convert) const {
    using Result = std::decay_t<std::invoke_result_t<Convert&, const FaceData&>>;
    return Arrangement<G, Result>(core_, [&](Face f) { return std::invoke(convert, (*this)[f]); });
  }

  [[nodiscard]] const detail::Subdivision<G>& subdivision() const { return core_; }

 private:
  /// Keeps `bool` out of `std::vector<bool>`, whose elements cannot be referred to.
  struct Slot {
    FaceData value;
  };

  detail::Subdivision<G> core_;
  std::vector<Slot> faces_;
};

}  // namespace acetate
