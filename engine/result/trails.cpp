#include "acetate/engine/result/trails.hpp"

namespace acetate::detail {

void order_in_trails(const Topology& topology, std::span<Halfedge> halfedges, Vertex start) {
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

Array<Step> steps_of_lines(const Map& map) {
  if (map.paths.items.size() == map.paths.size()) return {};
  Lists<Halfedge> along = group<Halfedge>(map.paths.items.size(), [&](auto emit) {
    for (Index e = 0; e < map.topology.edge_count(); ++e) {
      for (const Source source : map.sources[Edge{e}]) {
        if (map.is_path(source))
          emit(map.item_of(source), source.runs_forward() ? forward(Edge{e}) : backward(Edge{e}));
      }
    }
  });
  Array<Step> steps(along.items.size());
  parallel_for(along.size(), [&](Index item) {
    order_in_trails(map.topology,
                    std::span(along.items).subspan(along.starts[item], along[item].size()),
                    map.vertex_of_item[item]);
    for (Index s = along.starts[item]; s < along.starts[item + 1]; ++s)
      steps[s] = {along.items[s], item};
  });
  return steps;
}

void make_steps(const Topology& topology, Rows& rows, Index first_row) {
  std::vector<Halfedge> trail;
  for (Index row = first_row; row < rows.size(); ++row) {
    trail.clear();
    for (const Index h : rows.cells[row]) trail.push_back(Halfedge{h});
    order_in_trails(topology, trail);
    Index cell = rows.cells.starts[row];
    for (const Halfedge h : trail) {
      rows.cells.items[cell++] = static_cast<Index>(rows.steps.size());
      rows.steps.push_back({h, no_index});
    }
  }
}

bool continues(const Map& map, std::span<const Step> steps, Index step) {
  if (step == 0) return false;
  const auto path_of = [&](const Step& s) {
    return s.item == no_index ? no_index : map.path_of_item[s.item];
  };
  return map.topology.target(steps[step - 1].along) == map.topology.origin(steps[step].along) &&
         path_of(steps[step - 1]) == path_of(steps[step]);
}

}  // namespace acetate::detail
