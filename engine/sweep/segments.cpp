// Merges equal pieces, so that a border which two polygons share is swept once. The pieces are
// distributed by left site with a parallel counting sort, and the few pieces at each site are then
// sorted by right site and support. Equal pieces end up adjacent. The time is about linear, and
// only integers are compared.

#include "acetate/detail/sweep/segments.hpp"

#include <bit>
#include <tuple>

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// Sites are handled in groups of 2^shift, small enough for the cache and few enough to distribute.
int group_shift(Index site_count) {
  return std::max(13, static_cast<int>(std::bit_width(site_count)) - 12);
}

bool same_segment(const Segment& a, const Segment& b) {
  return a.left == b.left && a.right == b.right && a.support == b.support;
}

/// The pieces that start at the sites from `first` on, sorted.
Array<DirectedPiece> sort_group(const Array<DirectedPiece>& pieces, std::span<const Index> members,
                                Index first, Index count) {
  Array<DirectedPiece> local(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) local[i] = pieces[members[i]];
  auto by_site = group<DirectedPiece>(count, [&](auto emit) {
    for (const DirectedPiece& piece : local) emit(piece.segment.left - first, piece);
  });
  const auto key = [](const DirectedPiece& p) {
    return std::tie(p.segment.right, p.segment.support, p.source);
  };
  for (Index site = 0; site < count; ++site) {
    if (by_site[site].size() < 2) continue;
    std::sort(by_site.items.begin() + by_site.starts[site],
              by_site.items.begin() + by_site.starts[site + 1],
              [&](const DirectedPiece& a, const DirectedPiece& b) { return key(a) < key(b); });
  }
  return std::move(by_site.items);
}

/// A distinct segment, and where its sources start.
struct Merged {
  Segment segment;
  Index first_source;
};

}  // namespace

Segments merge_pieces(Array<DirectedPiece> pieces, Index site_count) {
  const int shift = group_shift(site_count);
  const Index group_count = (site_count >> shift) + 1;
  const Lists<Index> groups = distribute(pieces.size(), group_count + 1, [&](Index i) {
    const Segment& segment = pieces[i].segment;
    return segment.left == segment.right ? group_count : segment.left >> shift;
  });

  Segments segments;
  segments.sources.items.resize(groups.starts[group_count]);
  std::vector<Array<Merged>> merged(group_count);
  std::vector<Index> offsets(group_count);
  parallel_tasks(group_count, [&](Index g) {
    Array<Merged>& distinct = merged[g];
    distinct.reserve(groups[g].size());
    Index position = groups.starts[g];
    for (const DirectedPiece& piece : sort_group(pieces, groups[g], g << shift, 1U << shift)) {
      if (distinct.empty() || !same_segment(distinct.back().segment, piece.segment)) {
        distinct.push_back({piece.segment, position});
      }
      segments.sources.items[position++] = piece.source;
    }
    offsets[g] = static_cast<Index>(distinct.size());
  });
  release(pieces);

  segments.all.resize(counts_to_offsets(offsets));
  segments.first_from.resize(site_count + 1);
  segments.sources.starts.resize(segments.all.size() + 1);
  segments.sources.starts.back() = groups.starts[group_count];
  parallel_tasks(group_count, [&](Index g) {
    Index next = offsets[g];
    Index site = g << shift;
    for (const auto& [segment, first_source] : merged[g]) {
      while (site <= segment.left) segments.first_from[site++] = next;
      segments.sources.starts[next] = first_source;
      segments.all[next++] = segment;
    }
    while (site < std::min((g + 1) << shift, site_count + 1)) segments.first_from[site++] = next;
    release(merged[g]);
  });
  return segments;
}

}  // namespace acetate::detail
