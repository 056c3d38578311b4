// Cuts the sweep into slabs that can run in parallel. The sites are first cut into equal runs. One
// pass over the runs keeps the set of segments that cross each cut, and drops a cut if sorting
// those segments would cost too much beside the work of the slab. The choice depends only on the
// input, never on the number of threads.

#include "acetate/detail/sweep/slabs.hpp"

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

constexpr Index min_slab_sites = 8192;
constexpr Index max_slabs = 256;

/// Sorting a segment that enters a slab costs about as much as sweeping this many sites.
constexpr std::size_t sites_per_entering_segment = 24;

bool wraps(const Segment& segment) { return segment.right < segment.left; }

std::vector<Slab> equal_slabs(Index site_count, std::size_t wanted) {
  const std::size_t count = std::clamp<std::size_t>(
      wanted != 0 ? wanted : std::min(site_count / min_slab_sites, max_slabs), 1,
      std::max<Index>(site_count, 1));
  std::vector<Slab> slabs(count);
  for (std::size_t i = 0; i < count; ++i) {
    slabs[i].begin = static_cast<Index>(site_count * i / count);
    slabs[i].end = static_cast<Index>(site_count * (i + 1) / count);
  }
  return slabs;
}

/// For each slab, the segments that start in it and go on past its end.
std::vector<std::vector<Index>> find_leaving(const Segments& segments,
                                             const std::vector<Slab>& slabs) {
  std::vector<std::vector<Index>> leaving(slabs.size());
  parallel_tasks(slabs.size(), [&](Index i) {
    const Slab& slab = slabs[i];
    for (Index s = segments.first_from[slab.begin]; s < segments.first_from[slab.end]; ++s) {
      if (segments.all[s].right >= slab.end || wraps(segments.all[s])) leaving[i].push_back(s);
    }
  });
  return leaving;
}

}  // namespace

std::vector<Slab> plan_slabs(const Segments& segments, std::size_t wanted) {
  const std::vector<Slab> candidates =
      equal_slabs(static_cast<Index>(segments.first_from.size() - 1), wanted);
  const auto leaving = find_leaving(segments, candidates);

  std::vector<Index> active;
  for (const auto& group : leaving) {
    std::copy_if(group.begin(), group.end(), std::back_inserter(active),
                 [&](Index s) { return wraps(segments.all[s]); });
  }
  std::vector<Slab> slabs;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    const Index begin = candidates[i].begin;
    const Index end = candidates[i].end;
    if (i == 0 || wanted != 0 ||
        begin - slabs.back().begin >= sites_per_entering_segment * active.size()) {
      slabs.push_back({begin, end, active});
    }
    slabs.back().end = end;
    std::erase_if(active, [&](Index s) {
      return begin <= segments.all[s].right && segments.all[s].right < end;
    });
    active.insert(active.end(), leaving[i].begin(), leaving[i].end());
  }
  return slabs;
}

}  // namespace acetate::detail
