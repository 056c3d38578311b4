#include "acetate/detail/overlay/cell_labels.hpp"

namespace acetate::detail {
namespace {

constexpr Member member(Index feature, Incidence incidence) {
  return feature * 4 + static_cast<Index>(incidence);
}

/// Sorts a label and leaves one member for each feature. `own` wins over every other incidence, and
/// `left` with `right` makes `around`.
void combine(Label& label) {
  std::sort(label.begin(), label.end());
  std::size_t kept = 0;
  for (const Member next : label) {
    if (kept == 0 || feature_of(label[kept - 1]) != feature_of(next)) {
      label[kept++] = next;
    } else if (incidence_of(label[kept - 1]) != Incidence::own) {
      label[kept - 1] |= next;
    }
  }
  label.resize(kept);
}

}  // namespace

CellLabels::CellLabels(const RoundedArrangement& map)
    : map_(map), points_at_(group<Index>(map.topology.vertex_count(), [&](auto emit) {
        for (Index path = 0; path < map.paths.size(); ++path) {
          if (map.paths[path].size() == 1)
            emit(index(map.vertex_at[map.paths.starts[path]]), map.paths.features[path]);
        }
      })) {}

Label CellLabels::of(Face f) const {
  Label label;
  for (const Index feature : map_.covers[f]) label.push_back(member(feature, Incidence::around));
  return label;
}

Label CellLabels::of(Halfedge h) const {
  Label label;
  for (const Source source : map_.sources[edge(h)]) {
    if (map_.is_path(source)) label.push_back(member(map_.feature_of(source), Incidence::own));
  }
  for (const Index feature : map_.covers[map_.topology.face(h)])
    label.push_back(member(feature, Incidence::left));
  for (const Index feature : map_.covers[map_.topology.face(twin(h))])
    label.push_back(member(feature, Incidence::right));
  combine(label);
  return label;
}

Label CellLabels::of(Vertex v) const {
  const Topology& topology = map_.topology;
  Label label;
  if (topology.anchors[v].is_isolated()) label = of(topology.face(v));
  // A feature is around the vertex only if it is around every edge there that it contains. Every
  // other feature of those edges borders the vertex, which is recorded as `left`.
  Label bordering;
  topology.for_each_leaving(v, [&](Halfedge h) {
    for (const Member next : of(h))
      (incidence_of(next) == Incidence::around ? label : bordering).push_back(next);
  });
  for (Member& next : bordering) next = member(feature_of(next), Incidence::left);
  combine(bordering);
  label.erase(std::remove_if(label.begin(), label.end(),
                             [&](Member m) {
                               return std::ranges::binary_search(bordering, feature_of(m), {},
                                                                 feature_of);
                             }),
              label.end());
  label.insert(label.end(), bordering.begin(), bordering.end());
  for (const Index feature : points_at_[index(v)]) label.push_back(member(feature, Incidence::own));
  combine(label);
  return label;
}

Label CellLabels::of(LineStep isolated_run) const {
  Index start = isolated_run.position;
  while (map_.vertex_at[start] == none<Vertex>) --start;
  Label label = of(map_.topology.face(map_.vertex_at[start]));
  label.push_back(member(map_.feature_at(start), Incidence::own));
  combine(label);
  return label;
}

Label CellLabels::named(Operation operation, const Label& label) const {
  Label features(label.size());
  std::ranges::transform(label, features.begin(), feature_of);
  const auto kept = named_features(operation, {features.data(), features.size()}, map_.features);
  if (kept.empty()) return {};
  const auto first = label.begin() + (kept.data() - features.data());
  return {first, first + std::ssize(kept)};
}

}  // namespace acetate::detail
