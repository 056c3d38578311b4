#pragma once

// Lazy ranges of handles. An edit invalidates them, except for the ranges of `LiveCursor`.

#include <iterator>

#include "acetate/detail/topology/topology.hpp"

namespace acetate::detail {

/// The handles that a cursor steps through, until it is at `none`.
template <class Cursor>
class Walk {
 public:
  class iterator {
   public:
    using value_type = decltype(Cursor::at);
    using reference = value_type;
    using pointer = void;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::forward_iterator_tag;

    iterator() = default;
    iterator(const Topology& topology, Cursor cursor) : topology_(&topology), cursor_(cursor) {}

    value_type operator*() const { return cursor_.at; }
    iterator& operator++() {
      cursor_.advance(*topology_);
      return *this;
    }
    iterator operator++(int) {
      const iterator before = *this;
      ++*this;
      return before;
    }
    bool operator==(const iterator& other) const { return cursor_.at == other.cursor_.at; }

   private:
    const Topology* topology_ = nullptr;
    Cursor cursor_;
  };

  Walk(const Topology& topology, Cursor first) : first_(topology, first) {}

  [[nodiscard]] iterator begin() const { return first_; }
  [[nodiscard]] iterator end() const { return {}; }
  [[nodiscard]] bool empty() const { return first_ == end(); }

 private:
  iterator first_;
};

/// Steps through every existing element of one kind, except `skipped`.
template <class Handle>
struct LiveCursor {
  Handle at = none<Handle>;
  Handle skipped = none<Handle>;

  static Walk<LiveCursor> all(const Topology& topology, Handle skipped = none<Handle>) {
    LiveCursor first{none<Handle>, skipped};
    first.advance(topology);  // One past none is 0.
    return {topology, first};
  }

  void advance(const Topology& topology) {
    const Index slots = topology.slots(at);
    do {
      at = Handle{index(at) + 1};
    } while (index(at) < slots && (!topology.is_live(at) || at == skipped));
    if (index(at) >= slots) at = none<Handle>;
  }
};

template <class Handle>
auto live(const Topology& topology) {
  return LiveCursor<Handle>::all(topology);
}

/// Steps once round a cycle, or once round a vertex.
template <Halfedge (Topology::*step)(Halfedge) const>
struct LoopCursor {
  Halfedge at = none<Halfedge>;
  Halfedge first = at;

  void advance(const Topology& topology) {
    at = (topology.*step)(at);
    if (at == first) at = none<Halfedge>;
  }
};

using CycleCursor = LoopCursor<&Topology::next>;
using StarCursor = LoopCursor<&Topology::clockwise>;

/// Steps through a face's isolated vertices if `Handle` is `Vertex`, and otherwise through its
/// cycles.
template <class Handle>
struct BoundaryCursor {
  Handle at = none<Handle>;
  Boundary next = none<Boundary>;
  Boundary skipped = none<Boundary>;

  static BoundaryCursor start(const Topology& topology, Face face,
                              Boundary skipped = none<Boundary>) {
    BoundaryCursor first{none<Handle>, topology.first_boundary[face], skipped};
    first.advance(topology);
    return first;
  }

  void advance(const Topology& topology) {
    for (at = none<Handle>; at == none<Handle> && next != none<Boundary>;
         next = topology.boundaries[next].next) {
      if constexpr (std::is_same_v<Handle, Vertex>) {
        at = topology.boundaries[next].vertex;
      } else if (topology.boundaries[next].first != none<Halfedge> && next != skipped) {
        at = next;
      }
    }
  }
};

/// The half-edges of all a face's boundaries.
struct FaceCursor {
  Halfedge at = none<Halfedge>;
  BoundaryCursor<Boundary> boundary{};

  static FaceCursor start(const Topology& topology, Face face) {
    FaceCursor first{none<Halfedge>, BoundaryCursor<Boundary>::start(topology, face)};
    first.enter(topology);
    return first;
  }

  void advance(const Topology& topology) {
    at = topology.next(at);
    if (at != topology.boundaries[boundary.at].first) return;
    boundary.advance(topology);
    enter(topology);
  }

  void enter(const Topology& topology) {
    at = boundary.at == none<Boundary> ? none<Halfedge> : topology.boundaries[boundary.at].first;
  }
};

}  // namespace acetate::detail
