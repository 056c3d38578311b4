#pragma once

// The elements of an arrangement are named by 32-bit indices, each kind with its own type.

#include <cstdint>
#include <type_traits>
#include <variant>

namespace acetate {

enum class Vertex : std::uint32_t {};
enum class Edge : std::uint32_t {};

/// One direction of an edge. Its face is on its left.
enum class Halfedge : std::uint32_t {};

enum class Face : std::uint32_t {};

/// A connected part of a face's border: a cycle of half-edges, or an isolated vertex.
enum class Boundary : std::uint32_t {};

/// An inserted curve, numbered from 0 in the order of insertion.
enum class CurveId : std::uint32_t {};

/// What a point is on or in.
using Location = std::variant<Vertex, Edge, Face>;

/// The null handle, which names no element.
template <class Handle>
inline constexpr Handle none{~std::uint32_t{0}};

template <class Handle>
  requires std::is_enum_v<Handle>
constexpr std::uint32_t index(Handle handle) {
  return static_cast<std::uint32_t>(handle);
}

constexpr Halfedge twin(Halfedge h) { return Halfedge{index(h) ^ 1U}; }
constexpr Edge edge(Halfedge h) { return Edge{index(h) / 2}; }

/// The half-edge that runs left to right, and so has the face above the edge.
constexpr Halfedge forward(Edge e) { return Halfedge{2 * index(e)}; }

/// The half-edge that runs right to left, and so has the face below the edge.
constexpr Halfedge backward(Edge e) { return twin(forward(e)); }

constexpr bool is_forward(Halfedge h) { return index(h) % 2 == 0; }

/// An input curve that runs along an edge, and which way it does.
class Source {
 public:
  Source() = default;
  constexpr Source(std::uint32_t curve, bool runs_forward)
      : bits_(2 * curve + (runs_forward ? 0U : 1U)) {}

  [[nodiscard]] constexpr std::uint32_t curve() const { return bits_ / 2; }
  [[nodiscard]] constexpr CurveId id() const { return CurveId{curve()}; }
  [[nodiscard]] constexpr bool runs_forward() const { return bits_ % 2 == 0; }

  constexpr bool operator==(const Source&) const = default;
  constexpr bool operator<(const Source& other) const { return bits_ < other.bits_; }

 private:
  std::uint32_t bits_;
};

}  // namespace acetate
