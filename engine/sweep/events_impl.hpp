#pragma once

// Reports the points at which curves meet without building an arrangement. The slabs are swept as
// usual, and their logs are then replayed in order instead of being stitched. The events on a
// contracted side are one point, so they are gathered and reported last.

#include <map>

#include "acetate/detail/sweep/sweep_impl.hpp"

namespace acetate::detail {

/// The curves through each event of a slab.
class EventCurves {
 public:
  EventCurves(const SlabLog& log, const Lists<Source>& sources) : log_(log), sources_(sources) {
    for (Index i = 0; i < log.overlaps.size(); ++i) overlap_of_[log.overlapped_edges[i]] = i;
  }

  /// Appends the curves through the next event, in no particular order and perhaps with repeats.
  void take(std::vector<Index>& curves) {
    const SlabLog::Event& event = log_.events[event_++];
    for (Index k = 0; k < event.arriving; ++k) add(log_.arrivals[arrival_++], curves);
    for (Index k = 0; k < event.leaving; ++k) add(log_.entering + started_++, curves);
  }

 private:
  void add(Index edge, std::vector<Index>& curves) const {
    const auto add_segment = [&](Index segment) {
      for (const Source source : sources_[segment]) curves.push_back(source.curve());
    };
    if (const auto overlap = overlap_of_.find(edge); overlap != overlap_of_.end()) {
      std::ranges::for_each(log_.overlaps[overlap->second], add_segment);
    } else {
      add_segment(edge < log_.entering ? log_.entering_segments[edge]
                                       : log_.segment_of[edge - log_.entering]);
    }
  }

  const SlabLog& log_;
  const Lists<Source>& sources_;
  std::map<Index, Index> overlap_of_;
  Index event_ = 0;
  Index arrival_ = 0;
  Index started_ = 0;
};

template <Geometry G>
void for_each_event(Curves<G> curves, std::span<const std::pair<Index, Index>> isolated_points,
                    const Context& context, const EventVisitor<G>& visit) {
  curves.track_points = true;
  const SweptSlabs<G> swept = sweep_slabs(std::move(curves), context);
  std::multimap<Index, Index> isolated_at_site;
  for (const auto& [point, curve] : isolated_points)
    isolated_at_site.emplace(swept.site_of_point[point], curve);
  const auto report = [&](const typename G::Point& point, std::vector<Index>& through) {
    std::ranges::sort(through);
    through.erase(std::unique(through.begin(), through.end()), through.end());
    visit(point, through);
  };

  std::map<Border, std::pair<typename G::Point, std::vector<Index>>> poles;
  std::vector<Index> through;
  for (std::size_t slab = 0; slab < swept.logs.size(); ++slab) {
    EventCurves events(swept.logs[slab], swept.input.segments.sources);
    auto crossing = swept.crossings[slab].begin();
    for (const SlabLog::Event& event : swept.logs[slab].events) {
      const auto& point = event.site == no_index ? *crossing++ : swept.input.sites[event.site];
      through.clear();
      events.take(through);
      const auto [first, last] = isolated_at_site.equal_range(event.site);
      for (auto it = first; it != last; ++it) through.push_back(it->second);
      if (G::border(point) == Border::none) {
        report(point, through);
      } else if (has_poles<G>) {
        auto& at_pole =
            poles.try_emplace(G::border(point), point, std::vector<Index>()).first->second.second;
        at_pole.insert(at_pole.end(), through.begin(), through.end());
      }
    }
  }
  for (auto& [side, pole] : poles) report(pole.first, pole.second);
}

}  // namespace acetate::detail
