#include "acetate/detail/topology/curve_index.hpp"

#include <algorithm>

#include "acetate/detail/topology/ranges.hpp"

namespace acetate::detail {

void CurveIndex::add(Edge e, std::span<const Source> sources) const {
  for (const Source source : sources) {
    if (source.curve() >= edges_.size()) edges_.resize(source.curve() + 1);
    edges_[source.curve()].push_back(e);
  }
}

std::vector<Edge> CurveIndex::edges(CurveId curve, const Topology& topology,
                                    const EdgeSources& sources) const {
  const std::scoped_lock lock(mutex_);
  if (!built_) {
    for (const Edge e : live<Edge>(topology)) add(e, sources[e]);
    built_ = true;
  }
  if (index(curve) >= edges_.size()) return {};
  std::vector<Edge>& list = edges_[index(curve)];
  std::erase_if(list, [&](Edge e) {
    return !topology.is_live(e) || std::ranges::count(sources[e], curve, &Source::id) == 0;
  });
  std::ranges::sort(list);
  list.erase(std::unique(list.begin(), list.end()), list.end());
  return list;
}

}  // namespace acetate::detail
