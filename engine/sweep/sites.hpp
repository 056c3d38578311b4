#pragma once

// Finds the sites: the distinct input points, in sweep order. The later steps compare sites by
// their indices, and need no geometric predicate to do so.
//
// The method is a parallel sample sort on the model's floating-point `key`, with a bucket sort
// inside each bucket. It takes about linear time for well-spread keys and O(n log n) at worst. A
// point with a smaller key is always earlier, so exact comparisons are needed only within a bin.

#include <algorithm>
#include <atomic>
#include <bit>

#include "acetate/detail/support/parallel.hpp"
#include "acetate/engine/geometry/concept.hpp"

namespace acetate::detail {

template <Geometry G>
struct Sites {
  Array<typename G::Point> points;
  Array<Index> site_of_point;
};

/// Cuts the range of keys into buckets that each hold a few thousand points, by sampling.
class KeyBuckets {
 public:
  template <class KeyOf>
  KeyBuckets(std::size_t count, KeyOf key_of)
      : splitters_(std::min(std::bit_ceil(count / bucket_size + 1), max_buckets)) {
    if (splitters_.size() == 1) return;
    std::vector<double> sample(splitters_.size() * oversampling);
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = key_of(i * count / sample.size());
    std::sort(sample.begin(), sample.end());
    for (std::size_t i = 1; i < splitters_.size(); ++i) splitters_[i] = sample[i * oversampling];
  }

  [[nodiscard]] std::size_t size() const { return splitters_.size(); }

  std::size_t operator()(double key) const {
    std::size_t bucket = 0;
    for (std::size_t step = size() / 2; step > 0; step /= 2) {
      bucket += key >= splitters_[bucket + step] ? step : 0;
    }
    return bucket;
  }

 private:
  static constexpr std::size_t bucket_size = 8192;
  static constexpr std::size_t max_buckets = 4096;
  static constexpr std::size_t oversampling = 8;

  std::vector<double> splitters_;
};

/// Orders the positions of `points` by point, and equal points by position. Spreading the keys over
/// as many bins as points leaves comparisons to do only within each bin.
template <Geometry G>
Array<Index> sort_bucket(std::span<const typename G::Point> points) {
  if (points.empty()) return {};
  double low = G::key(points[0]);
  double high = low;
  for (const auto& p : points) {
    low = std::min(low, G::key(p));
    high = std::max(high, G::key(p));
  }
  const double scale = static_cast<double>(points.size() - 1) / (high - low);
  const bool spread = std::isnormal(scale);
  Lists<Index> bins = group<Index>(points.size(), [&](auto emit) {
    for (Index i = 0; i < points.size(); ++i) {
      emit(spread ? static_cast<Index>((G::key(points[i]) - low) * scale) : 0, i);
    }
  });
  for (Index bin = 0; bin < bins.size(); ++bin) {
    if (bins[bin].size() < 2) continue;
    std::sort(bins.items.begin() + bins.starts[bin], bins.items.begin() + bins.starts[bin + 1],
              [&](Index a, Index b) {
                const Sign order = G::compare(points[a], points[b]);
                return order == Sign::zero ? a < b : order == Sign::negative;
              });
  }
  return std::move(bins.items);
}

/// Whether the points are already sorted and distinct, as the vertices of a swept arrangement are.
/// The test stops at the first pair that is out of order.
template <Geometry G>
bool is_in_order(const Array<typename G::Point>& points) {
  std::atomic<bool> in_order = true;
  parallel_blocks(points.size(), [&](Index, Index begin, Index end) {
    for (Index i = std::max<Index>(begin, 1); i < end && in_order; ++i) {
      if (G::compare(points[i - 1], points[i]) != Sign::negative) in_order = false;
    }
  });
  return in_order;
}

/// Sorts the points and merges equal points. Of several equal points, the first is kept.
template <Geometry G>
Sites<G> find_sites(Array<typename G::Point> points) {
  if (is_in_order<G>(points)) {
    Array<Index> same(checked_count(points.size(), "vertices"));
    parallel_for(same.size(), [&](Index i) { same[i] = i; });
    return {std::move(points), std::move(same)};
  }
  constexpr Index first_of_kind = Index{1} << 31;
  const auto key_of = [&](std::size_t i) { return G::key(points[i]); };
  const KeyBuckets bucket_of(checked_count(points.size(), "vertices"), key_of);
  Lists<Index> buckets =
      distribute(points.size(), bucket_of.size(), [&](Index i) { return bucket_of(key_of(i)); });

  std::vector<Index> offsets(buckets.size());
  parallel_tasks(buckets.size(), [&](Index bucket) {
    const std::vector<Index> members(buckets[bucket].begin(), buckets[bucket].end());
    std::vector<typename G::Point> local;
    local.reserve(members.size());
    for (const Index i : members) local.push_back(points[i]);
    const Array<Index> order = sort_bucket<G>(local);
    Index distinct = 0;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const bool first = i == 0 || G::compare(local[order[i - 1]], local[order[i]]) != Sign::zero;
      buckets.items[buckets.starts[bucket] + i] = members[order[i]] | (first ? first_of_kind : 0);
      distinct += first ? 1 : 0;
    }
    offsets[bucket] = distinct;
  });

  Sites<G> sites;
  resize_in_parallel(sites.points, counts_to_offsets(offsets));
  sites.site_of_point.resize(points.size());
  parallel_tasks(buckets.size(), [&](Index bucket) {
    Index next = offsets[bucket];
    for (const Index entry : buckets[bucket]) {
      const Index point = entry & ~first_of_kind;
      if (entry != point) sites.points[next++] = std::move(points[point]);
      sites.site_of_point[point] = next - 1;
    }
  });
  return sites;
}

}  // namespace acetate::detail
