#include "acetate/engine/result/outcome.hpp"

#include <map>

namespace acetate::detail {

Outcome::Outcome(std::vector<Shapes> layers, const Recipe& how, const Context& context)
    : recipe(how) {
  for (const double limit : {how.map.tolerance, how.slivers.min_area, how.slivers.min_width}) {
    if (!(limit >= 0) || std::isinf(limit))
      throw Error(ErrorCode::usage, "a tolerance, area or width must be a positive number");
  }
  map = make_map(std::move(layers), how.map, context);
  if (how.measured || how.slivers) areas = measure(map);
  if (how.slivers) absorption = absorb(map, areas, how.operation, how.slivers, context);
}

std::vector<Rows> Outcome::select(const Context& context) const {
  std::vector<Rows> all;
  all.push_back(
      select_rows(map.topology, map.covers, map.features, recipe.operation, recipe.mode, context));
  return all;
}

void Outcome::find_links(const Rows& rows, Index row, std::vector<Link>& links) const {
  links.clear();
  if (!absorption) {
    const double whole = rows.source_sizes.empty() ? size(rows, row) : 0;
    for (Index entry = rows.sources.starts[row]; entry < rows.sources.starts[row + 1]; ++entry) {
      const Index feature = rows.sources.items[entry];
      const double part = rows.source_sizes.empty() ? whole : rows.source_sizes[entry];
      links.push_back({feature, part, part / areas.of_feature[feature]});
    }
    return;
  }
  std::map<std::pair<bool, Index>, double> parts;
  for (const Index f : rows.cells[row]) {
    const bool absorbed = absorption->faces.contains(Face{f});
    for (const Index feature :
         named_features(recipe.operation, absorption->covers_before[Face{f}], map.features)) {
      if (absorbed || std::ranges::binary_search(rows.sources[row], feature))
        parts[{absorbed, feature}] += areas.of_face[Face{f}];
    }
  }
  for (const auto& [key, area] : parts) {
    const auto [absorbed, feature] = key;
    links.push_back({feature, area, area / absorption->feature_areas_before[feature], absorbed});
  }
}

}  // namespace acetate::detail
