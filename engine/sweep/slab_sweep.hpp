#pragma once

// The Bentley-Ottmann sweep of one slab, with every degeneracy handled by one routine.
//
// The status holds the segments that cross the sweep line, bottom to top. An event is a point. The
// entries of the status that pass through the point are adjacent, and their edges end there. The
// segments that continue and the segments that start there are sorted just right of the point, and
// replace those entries. Segments that compare equal overlap, and share one entry.
//
// The invariant is that the next meeting of every two adjacent entries is in the event queue, so no
// meeting is passed unseen. An event costs O(log n), plus the sorting of its own segments.
//
// The sites are sorted beforehand, so only crossings need a heap. Each entry leaves its number at
// the site where it will end, so the status is searched only at a site where no segment ends. A
// monotone chain thus keeps one entry from its first vertex to its last, at constant cost per
// vertex.

#include <algorithm>
#include <atomic>

#include "acetate/detail/sweep/slabs.hpp"
#include "acetate/detail/sweep/status.hpp"
#include "acetate/engine/context.hpp"

namespace acetate::detail {

/// The input that all slabs share.
template <Geometry G>
struct SweepInput {
  Array<typename G::Point> sites;
  Segments segments;
  Array<typename G::Curve> supports;

  [[nodiscard]] typename G::Curve curve(const Segment& s) const {
    return s.support != no_index ? supports[s.support] : G::join(sites[s.left], sites[s.right]);
  }
};

template <Geometry G>
struct SweptSlab {
  SlabLog log;
  Array<typename G::Point> crossings;
};

template <Geometry G>
class SlabSweep {
 public:
  /// Sets `is_cut[s]` for each segment that goes on through an event.
  SlabSweep(const SweepInput<G>& input, const Slab& slab, std::span<std::uint8_t> is_cut,
            const Context& context)
      : input_(input),
        slab_(slab),
        is_cut_(is_cut),
        context_(context),
        next_site_(slab.begin),
        ending_at_(slab.end - slab.begin, Status::end) {
    const auto& first_from = input.segments.first_from;
    const std::size_t segments = first_from[slab.end] - first_from[slab.begin];
    // With room for crossings, which costs nothing until it is used.
    log_.events.reserve(std::size_t{2} * (slab.end - slab.begin));
    log_.arrivals.reserve(2 * segments + slab.entering.size());
    log_.segment_of.reserve(2 * segments);
  }

  SweptSlab<G> run() && {
    enter();
    while (next_site_ < slab_.end) {
      const Index hint = sweep_crossings_before(&input_.sites[next_site_]);
      sweep_site(hint);
    }
    if (slab_.end == input_.sites.size()) sweep_crossings_before(nullptr);
    for (Index e = status_.above(Status::end); e != Status::end; e = status_.above(e)) {
      log_.exits.push_back(entries_[e].edge);
    }
    return {std::move(log_), std::move(crossing_points_)};
  }

 private:
  using Point = typename G::Point;
  using Curve = typename G::Curve;

  /// A segment on the sweep line. It also stands for any segments that overlap it and end no later.
  struct Entry {
    Curve curve{};
    Index segment = no_index;
    Index right = no_index;
    Index edge = no_index;
    Index overlap = no_index;  ///< The list in `log_.overlaps` of all those segments.
  };

  /// The next meeting of an entry with the entry above. It is stale once they are not adjacent.
  struct Crossing {
    Point point;
    Index entry;
    Index lower_segment;
    Index upper_segment;
  };

  static bool later(const Crossing& a, const Crossing& b) {
    return G::compare(a.point, b.point) == Sign::positive;
  }

  [[nodiscard]] Entry entry_for(Index segment) const {
    const Segment& s = input_.segments.all[segment];
    return {input_.curve(s), segment, s.right};
  }

  /// How many sites the sweep will pass before it reaches this site. The unsigned subtraction wraps
  /// round, which puts the sites beyond the seam last.
  [[nodiscard]] Index distance_to(Index site) const { return site - next_site_; }

  /// Fills the status with the entering segments, in the order in which the previous slab leaves
  /// them.
  void enter() {
    if (slab_.entering.empty()) return;
    const Point start = starting_point();
    for (const Index segment : slab_.entering) leaving_.push_back(entry_for(segment));
    sort_and_merge_overlaps(
        [&](const Curve& a, const Curve& b) { return compare_after<G>(a, b, start); });
    Index entry = Status::end;
    for (Entry& entering : leaving_) {
      entering.edge = log_.entering++;
      log_.entering_segments.push_back(entering.segment);
      if (entering.overlap != no_index) log_.overlapped_edges.push_back(entering.edge);
      entry = insert_above(entry);
      occupy(entry, entering);
      look_for_crossing(status_.below(entry), start);
    }
  }

  [[nodiscard]] Point starting_point() const {
    if constexpr (has_seam<G>) {
      if (slab_.begin == 0) return G::seam();
    }
    return input_.sites[slab_.begin - 1];
  }

  /// Handles the crossings before `site`, or all if it is null. Returns an entry that passes
  /// through the site, if a crossing there reveals one.
  Index sweep_crossings_before(const Point* site) {
    Index hint = Status::end;
    while (!crossings_.empty()) {
      const Sign order = site ? G::compare(crossings_.front().point, *site) : Sign::negative;
      if (order == Sign::positive) break;
      Crossing crossing = pop_crossing();
      if (is_stale(crossing)) continue;
      if (order == Sign::zero) {
        hint = crossing.entry;
        continue;
      }
      while (!crossings_.empty() && !later(crossings_.front(), crossing)) pop_crossing();
      sweep_event(crossing.point, no_index, crossing.entry, status_.above(crossing.entry));
      crossing_points_.push_back(std::move(crossing.point));
    }
    return hint;
  }

  Crossing pop_crossing() {
    std::pop_heap(crossings_.begin(), crossings_.end(), later);
    Crossing crossing = std::move(crossings_.back());
    crossings_.pop_back();
    return crossing;
  }

  [[nodiscard]] bool is_stale(const Crossing& crossing) const {
    return entries_[crossing.entry].segment != crossing.lower_segment ||
           entries_[status_.above(crossing.entry)].segment != crossing.upper_segment;
  }

  void sweep_site(Index hint) {
    const Index site = next_site_++;
    const Point& point = input_.sites[site];
    prefetch_for(site + 6);
    if (const Border border = G::border(point); border != Border::none) {
      log_.border_events.push_back({static_cast<Index>(log_.events.size()), border});
    }
    if (const Index ending = ending_at_[site - slab_.begin]; entries_[ending].right == site) {
      hint = ending;
    }
    if (hint == Status::end) {
      const auto place = status_.search([&](Index e) { return G::side(entries_[e].curve, point); });
      if (!place.hit) return sweep_event(point, site, status_.above(place.entry), place.entry);
      hint = place.entry;
    }
    if (!continue_chain(point, site, hint)) sweep_event(point, site, hint, hint);
  }

  /// A shortcut for the commonest event: one segment ends, one starts, and nothing else passes
  /// through the site. Returns false, having done nothing, for any other event.
  bool continue_chain(const Point& point, Index site, Index entry) {
    const Index segment = input_.segments.first_from[site];
    const Index below = status_.below(entry);
    const Index above = status_.above(entry);
    if (input_.segments.first_from[site + 1] != segment + 1 || entries_[entry].right != site ||
        passes_through(below, point, site) || passes_through(above, point, site)) {
      return false;
    }
    log_.arrivals.push_back(entries_[entry].edge);
    log_.events.push_back({site, 1, 1, entries_[below].edge, entries_[above].edge});
    start_edge(entry, entry_for(segment));
    look_for_crossing(below, point);
    look_for_crossing(entry, point);
    return true;
  }

  /// Prefetches the entries and points that a coming site will need. They are scattered in memory,
  /// and would otherwise cost one cache miss after another.
  void prefetch_for(Index site) const {
    if (site + 6 >= slab_.end) return;
    const Index segment = input_.segments.first_from[site + 6];
    if (segment < input_.segments.all.size())
      __builtin_prefetch(&input_.sites[input_.segments.all[segment].right]);
    const Index entry = ending_at_[site - slab_.begin];
    __builtin_prefetch(&entries_[status_.below(entry)]);
    __builtin_prefetch(&entries_[status_.above(entry)]);
    __builtin_prefetch(&entries_[entry]);
  }

  /// Handles one event. The entries from `lowest` to `highest` are known to pass through the point.
  /// If no entry does, `lowest` is the entry above the point and `highest` is the entry below it.
  void sweep_event(const Point& point, Index site, Index lowest, Index highest) {
    if (++events_watched_ % 4096 == 0) watch_limits();
    const Index below = first_to_miss(point, site, status_.below(lowest), &Status::below);
    const Index above = first_to_miss(point, site, status_.above(highest), &Status::above);

    const Index arriving = end_edges(below, above, site);
    if (site != no_index) {
      const auto& first_from = input_.segments.first_from;
      for (Index s = first_from[site]; s < first_from[site + 1]; ++s) {
        leaving_.push_back(entry_for(s));
      }
    }
    if (leaving_.size() > 1) {
      sort_and_merge_overlaps(
          [&](const Curve& a, const Curve& b) { return G::compare_right(a, b, point); });
    }
    start_edges(below, above);
    log_.events.push_back({site, arriving, static_cast<Index>(leaving_.size()),
                           entries_[below].edge, entries_[above].edge});

    look_for_crossing(below, point);
    if (!leaving_.empty()) look_for_crossing(status_.below(above), point);
    if constexpr (!CrossesAtMostOnce<G>) {
      // Curves that leave this point together may meet again.
      for (Index e = status_.above(below), left = 1; left < leaving_.size();
           e = status_.above(e), ++left)
        look_for_crossing(e, point);
    }
  }

  void watch_limits() const {
    context_.check();
    checked_count(log_.segment_of.size(), "edges");
  }

  [[nodiscard]] Index first_to_miss(const Point& point, Index site, Index entry,
                                    Index (Status::*step)(Index) const) const {
    while (passes_through(entry, point, site)) entry = (status_.*step)(entry);
    return entry;
  }

  [[nodiscard]] bool passes_through(Index entry, const Point& point, Index site) const {
    return entry != Status::end &&
           (entries_[entry].right == site || G::side(entries_[entry].curve, point) == Sign::zero);
  }

  /// Ends the edges between two entries, and puts the segments that go on in `leaving_`.
  Index end_edges(Index below, Index above, Index site) {
    leaving_.clear();
    Index count = 0;
    for (Index e = status_.above(below); e != above; e = status_.above(e), ++count) {
      const Entry& entry = entries_[e];
      log_.arrivals.push_back(entry.edge);
      if (entry.right == site) continue;
      std::atomic_ref(is_cut_[entry.segment]).store(1, std::memory_order_relaxed);
      if (entry.overlap == no_index) {
        leaving_.push_back(entry);
        continue;
      }
      for (const Index segment : log_.overlaps[entry.overlap]) {
        if (input_.segments.all[segment].right != site) leaving_.push_back(entry_for(segment));
      }
    }
    return count;
  }

  /// Sorts `leaving_` bottom to top, and lets the longest of overlapping segments stand for all.
  template <class Compare>
  void sort_and_merge_overlaps(Compare compare) {
    if (leaving_.size() == 2) {
      const Sign order = compare(leaving_[0].curve, leaving_[1].curve);
      if (order == Sign::positive) std::swap(leaving_[0], leaving_[1]);
      if (order != Sign::zero) return;
    }
    std::sort(leaving_.begin(), leaving_.end(), [&](const Entry& a, const Entry& b) {
      const Sign order = compare(a.curve, b.curve);
      if (order != Sign::zero) return order == Sign::negative;
      return std::pair(distance_to(b.right), a.segment) <
             std::pair(distance_to(a.right), b.segment);
    });
    auto kept = leaving_.begin();
    for (auto first = leaving_.begin(); first != leaving_.end(); ++kept) {
      const auto last = std::find_if(first + 1, leaving_.end(), [&](const Entry& other) {
        return compare(first->curve, other.curve) != Sign::zero;
      });
      if (last - first > 1) {
        for (auto it = first; it != last; ++it) log_.overlaps.items.push_back(it->segment);
        first->overlap = log_.overlaps.close();
      }
      *kept = *std::exchange(first, last);
    }
    leaving_.erase(kept, leaving_.end());
  }

  /// Puts `leaving_` between two entries, reusing the entries that are there.
  void start_edges(Index below, Index above) {
    Index previous = below;
    for (const Entry& leaving : leaving_) {
      const Index next = status_.above(previous);
      previous = next != above ? next : insert_above(previous);
      start_edge(previous, leaving);
    }
    for (Index spare = no_index; (spare = status_.above(previous)) != above;) {
      entries_[spare] = {};
      status_.erase(spare);
    }
  }

  void start_edge(Index entry, Entry content) {
    content.edge = log_.entering + static_cast<Index>(log_.segment_of.size());
    log_.segment_of.push_back(content.segment);
    if (content.overlap != no_index) log_.overlapped_edges.push_back(content.edge);
    occupy(entry, content);
  }

  Index insert_above(Index lower) {
    const Index entry = status_.insert_above(lower);
    entries_.resize(status_.capacity());
    return entry;
  }

  void occupy(Index entry, const Entry& content) {
    entries_[entry] = content;
    if (const Index offset = content.right - slab_.begin; offset < ending_at_.size()) {
      ending_at_[offset] = entry;
    }
  }

  /// Schedules the next meeting of an entry with the one above it.
  void look_for_crossing(Index entry, const Point& now) {
    const Entry& lower = entries_[entry];
    const Entry& upper = entries_[status_.above(entry)];
    if (lower.segment == no_index || upper.segment == no_index) return;
    const bool lower_first = distance_to(lower.right) < distance_to(upper.right);
    const Index end = lower_first ? lower.right : upper.right;
    const FirstToEnd first = lower.right == upper.right ? FirstToEnd::both
                             : lower_first              ? FirstToEnd::lower
                                                        : FirstToEnd::upper;
    auto point = G::crossing(lower.curve, upper.curve, {now, input_.sites[end], first});
    if (!point) return;
    // A crossing beyond the seam belongs to the start of the sweep.
    if (end < next_site_ && G::compare(*point, now) != Sign::positive) return;
    crossings_.push_back({std::move(*point), entry, lower.segment, upper.segment});
    std::push_heap(crossings_.begin(), crossings_.end(), later);
  }

  const SweepInput<G>& input_;
  const Slab& slab_;
  std::span<std::uint8_t> is_cut_;
  const Context& context_;

  Index next_site_;
  Index events_watched_ = 0;
  Status status_;
  std::vector<Entry> entries_ = {Entry{}};
  std::vector<Index> ending_at_;  ///< For each site, an entry that ends there. May be stale.
  std::vector<Crossing> crossings_;
  std::vector<Entry> leaving_;

  SlabLog log_;
  Array<Point> crossing_points_;
};

}  // namespace acetate::detail
