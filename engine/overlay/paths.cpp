#include "acetate/detail/overlay/paths.hpp"

#include "acetate/detail/overlay/isolated_segments.hpp"

namespace acetate::detail {

void gather_paths(RoundedArrangement& map, std::span<const Shapes> layers) {
  for (Index i = 0; i < map.features.layer_count(); ++i) {
    map.paths.append(layers[i].paths());
    for (const Index feature : layers[i].paths().features)
      map.paths.features.push_back(map.features.first_of(i) + feature);
  }
  map.path_of_item.reserve(map.paths.items.size());
  for (Index path = 0; path < map.paths.size(); ++path)
    map.path_of_item.resize(map.paths.starts[path + 1], path);
  if (map.options.lines_are_apart && map.surface == Surface::plane && !map.options.snaps() &&
      std::ranges::none_of(layers, &Shapes::has_arcs))
    map.quiet = find_quiet_segments(layers);
}

void find_vanished(RoundedArrangement& map, std::vector<bool> expected) {
  const Paths& paths = map.paths;
  for (const Index feature : paths.features) expected[feature] = true;
  if (std::find(expected.begin(), expected.end(), true) == expected.end()) return;
  for (const Index feature : map.covers.lists.items) expected[feature] = false;
  const auto place = [&](Index item) {
    return map.vertex_of_item[item] == none<Vertex> ? paths.items[item]
                                                    : map.coordinates[map.vertex_of_item[item]];
  };
  for (Index path = 0; path < paths.size(); ++path) {
    Index item = paths.starts[path];
    while (item < paths.starts[path + 1] && place(item) == place(paths.starts[path])) ++item;
    if (paths[path].size() == 1 || item < paths.starts[path + 1])
      expected[paths.features[path]] = false;
  }
  for (Index feature = 0; feature < expected.size(); ++feature) {
    if (expected[feature]) map.vanished_features.push_back(feature);
  }
}

}  // namespace acetate::detail
