// Merges directed edges into lines, like GEOS's LineMerger, except that a line goes on through a
// junction.
//
// The method is a greedy decomposition of a directed graph into trails: from each start, follow
// unused half-edges until none leaves the current vertex. Every half-edge is used exactly once, and
// the lowest-numbered is always taken first, so the result does not depend on the order given.
// Sorting makes the cost O(n log n) for n half-edges.

#include "acetate/detail/overlay/merge_lines.hpp"

namespace acetate::detail {

void merge_lines(const Topology& topology, std::span<Halfedge> halfedges, Vertex start) {
  if (halfedges.size() < 2) return;
  const auto origin = [&](Halfedge h) { return topology.origin(h); };
  std::vector<Halfedge> waiting(halfedges.begin(), halfedges.end());
  std::ranges::sort(waiting, {}, [&](Halfedge h) { return std::pair(origin(h), h); });
  std::vector<Vertex> origins;
  std::vector<Vertex> targets;
  for (const Halfedge h : waiting) {
    origins.push_back(origin(h));
    targets.push_back(topology.target(h));
  }
  std::ranges::sort(targets);
  std::vector<Vertex> starts;
  std::ranges::set_difference(origins, targets, std::back_inserter(starts));
  starts.push_back(start);
  starts.insert(starts.end(), origins.begin(), origins.end());

  std::vector<bool> taken(waiting.size());
  auto out = halfedges.begin();
  for (Vertex at : starts) {
    for (;;) {
      auto next = static_cast<std::size_t>(std::ranges::lower_bound(origins, at) - origins.begin());
      while (next < origins.size() && origins[next] == at && taken[next]) ++next;
      if (next == origins.size() || origins[next] != at) break;
      taken[next] = true;
      at = topology.target(*out++ = waiting[next]);
    }
  }
}

Array<LineStep> steps_of_lines(const RoundedArrangement& map) {
  if (!map.paths.has_lines()) return {};
  // A half-edge of a line, with the position at which its input segment or arc starts.
  using PathEdge = std::pair<Index, Halfedge>;
  Lists<PathEdge> edges = group<PathEdge>(map.paths.size(), [&](auto emit) {
    for (Index e = 0; e < map.topology.edge_count(); ++e) {
      for (const Source source : map.sources[Edge{e}]) {
        if (!map.is_path(source)) continue;
        const Index position = map.position_of(source);
        emit(map.path_at[position],
             PathEdge(position, source.runs_forward() ? forward(Edge{e}) : backward(Edge{e})));
      }
    }
  });
  const std::vector<LineStep> steps =
      parallel_collect<LineStep>(edges.size(), [&](Index path, auto& found) {
        auto next = edges.items.begin() + edges.starts[path];
        const auto end = edges.items.begin() + edges.starts[path + 1];
        std::sort(next, end);
        std::vector<Halfedge> line;
        bool in_isolated_run = false;
        for (Index i = map.paths.starts[path]; i + 1 < map.paths.starts[path + 1]; ++i) {
          if (map.is_isolated(i)) {
            if (!in_isolated_run && map.paths.items[i] != map.paths.items[i + 1]) {
              found.push_back({none<Halfedge>, i});
              in_isolated_run = true;
            }
            continue;
          }
          in_isolated_run = false;
          for (line.clear(); next != end && next->first == i; ++next) line.push_back(next->second);
          merge_lines(map.topology, line, map.vertex_at[i]);
          for (const Halfedge h : line) found.push_back({h, i});
        }
      });
  return {steps.begin(), steps.end()};
}

void make_steps(const Topology& topology, Rows& rows, Index first_row) {
  std::vector<Halfedge> line;
  for (Index row = first_row; row < rows.size(); ++row) {
    line.clear();
    for (const Index h : rows.cells[row]) line.push_back(Halfedge{h});
    merge_lines(topology, line);
    Index cell = rows.cells.starts[row];
    for (const Halfedge h : line) {
      rows.cells.items[cell++] = static_cast<Index>(rows.steps.size());
      rows.steps.push_back({h, no_index});
    }
  }
}

bool continues(const RoundedArrangement& map, std::span<const LineStep> steps, Index step) {
  if (step == 0) return false;
  const auto path_of = [&](const LineStep& s) {
    return s.position == no_index ? no_index : map.path_at[s.position];
  };
  const Halfedge before = steps[step - 1].along;
  const Halfedge after = steps[step].along;
  return path_of(steps[step - 1]) == path_of(steps[step]) &&
         (before == none<Halfedge> || after == none<Halfedge> ||
          map.topology.target(before) == map.topology.origin(after));
}

}  // namespace acetate::detail
