#include "acetate/detail/overlay/merge_lines.hpp"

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

Array<Step> steps_of_lines(const RoundedArrangement& map) {
  if (!map.paths.has_lines()) return {};
  using Stroke = std::pair<Index, Halfedge>;
  Lists<Stroke> strokes = group<Stroke>(map.paths.size(), [&](auto emit) {
    for (Index e = 0; e < map.topology.edge_count(); ++e) {
      for (const Source source : map.sources[Edge{e}]) {
        if (!map.is_path(source)) continue;
        const Index item = map.item_of(source);
        emit(map.path_of_item[item],
             Stroke(item, source.runs_forward() ? forward(Edge{e}) : backward(Edge{e})));
      }
    }
  });
  const std::vector<Step> steps =
      parallel_collect<Step>(strokes.size(), [&](Index path, auto& found) {
        auto next = strokes.items.begin() + strokes.starts[path];
        const auto end = strokes.items.begin() + strokes.starts[path + 1];
        std::sort(next, end);
        std::vector<Halfedge> trail;
        bool has_quiet_step = false;
        for (Index item = map.paths.starts[path]; item + 1 < map.paths.starts[path + 1]; ++item) {
          if (map.is_quiet(item)) {
            if (!has_quiet_step && map.paths.items[item] != map.paths.items[item + 1]) {
              found.push_back({none<Halfedge>, item});
              has_quiet_step = true;
            }
            continue;
          }
          has_quiet_step = false;
          for (trail.clear(); next != end && next->first == item; ++next)
            trail.push_back(next->second);
          order_in_trails(map.topology, trail, map.vertex_of_item[item]);
          for (const Halfedge h : trail) found.push_back({h, item});
        }
      });
  return {steps.begin(), steps.end()};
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

bool continues(const RoundedArrangement& map, std::span<const Step> steps, Index step) {
  if (step == 0) return false;
  const auto path_of = [&](const Step& s) {
    return s.item == no_index ? no_index : map.path_of_item[s.item];
  };
  const Halfedge before = steps[step - 1].along;
  const Halfedge after = steps[step].along;
  return path_of(steps[step - 1]) == path_of(steps[step]) &&
         (before == none<Halfedge> || after == none<Halfedge> ||
          map.topology.target(before) == map.topology.origin(after));
}

}  // namespace acetate::detail
