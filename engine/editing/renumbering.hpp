#pragma once

// A sweep numbers its result afresh. These functions permute the result, in linear time, so that it
// has the handles that a user already holds.

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

template <class Handle>
struct HandleMap {
  Table<Handle, Handle> of;  ///< The new handle of each element, all different.
  Index slots = 0;           ///< The size of the new table. Unassigned slots become free.
};

struct Renumbering {
  HandleMap<Vertex> vertices;
  HandleMap<Edge> edges;
  HandleMap<Face> faces;
};

Topology renumber(const Topology& topology, const Renumbering& numbers);

/// Puts each face's outer boundary first. A sweep does so by itself only if no curve reaches a side
/// or crosses a seam.
void put_outer_boundaries_first(Topology& topology);

template <class Handle, class T>
Table<Handle, T> renumber(Table<Handle, T> table, const HandleMap<Handle>& numbers,
                          const T& unused) {
  Table<Handle, T> moved(numbers.slots, unused);
  for (Index i = 0; i < table.size(); ++i)
    moved[numbers.of[Handle{i}]] = std::move(table[Handle{i}]);
  return moved;
}

template <Geometry G>
void renumber(Subdivision<G>& map, const Renumbering& numbers) {
  map.topology = renumber(map.topology, numbers);
  map.points = renumber(std::move(map.points), numbers.vertices, typename G::Point());
  map.support_of = renumber(std::move(map.support_of), numbers.edges, no_index);
  map.sources.list_of = renumber(std::move(map.sources.list_of), numbers.edges, Index{0});
  for (Vertex& v : map.border_vertices) v = v == none<Vertex> ? v : numbers.vertices.of[v];
}

}  // namespace acetate::detail
