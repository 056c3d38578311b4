// Applies an overlay operation to labelled faces, and groups the faces that it keeps into rows.
//
// In the mode `faces`, union-find joins neighbouring faces that have the same sources. In the mode
// `combinations`, each face lists every way to choose one source from each layer, and equal
// combinations are gathered by a partitioned hash aggregation, as in a database's GROUP BY. Both
// take about linear time in the size of their input and output.
//
// Each group is led by its first member, and prefix sums over the leaders give the rows their
// places. So the result does not depend on the hash function or on the number of threads.

#include "acetate/detail/overlay/rows.hpp"

#include <bit>
#include <tuple>

namespace acetate::detail {
namespace {

using Features = std::span<const Index>;

/// Removes from the front of `features` all that belong to the layer of the first, and returns
/// them.
Features take_layer(Features& features, const FeatureNumbers& numbers) {
  const Index end = numbers.first_of(numbers.layer_of(features.front()) + 1);
  const Features taken(features.begin(), std::ranges::lower_bound(features, end));
  features = features.subspan(taken.size());
  return taken;
}

/// Visits each way to choose one feature from every layer that is present.
template <class Visit>
void for_each_combination(Features rest, const FeatureNumbers& numbers, std::vector<Index>& chosen,
                          Visit& visit) {
  if (rest.empty()) return visit(Features(chosen));
  for (const Index feature : take_layer(rest, numbers)) {
    chosen.push_back(feature);
    for_each_combination(rest, numbers, chosen, visit);
    chosen.pop_back();
  }
}

Index hash_of(Features features) {
  std::uint64_t hash = 1;
  for (const Index feature : features) hash = (hash ^ (hash >> 32) ^ feature) * 0x9E3779B97F4A7C15;
  return static_cast<Index>(hash >> 32);
}

/// Lists every combination on every face, where `named_on(face)` gives a face's sources. One
/// parallel pass counts the combinations, and a second writes them.
template <class NamedOn>
Combinations list_combinations(Index face_count, const FeatureNumbers& numbers, NamedOn named_on) {
  std::vector<Index> first(block_count(face_count));
  std::vector<Index> first_item(first.size());
  parallel_blocks(face_count, [&](Index block, Index begin, Index end) {
    std::size_t count = 0;
    std::size_t items = 0;
    for (Index f = begin; f < end; ++f) {
      std::size_t ways = 1;
      std::size_t layers = 0;
      for (Features rest = named_on(Face{f}); !rest.empty(); ++layers) {
        ways = checked_count(ways * take_layer(rest, numbers).size(), "combinations of features");
      }
      count += layers > 0 ? ways : 0;
      items += ways * layers;
    }
    first_item[block] = checked_count(items, "combinations of features");
    first[block] = static_cast<Index>(count);
  });
  Combinations all;
  all.features.items.resize(
      checked_count(counts_to_offsets(first_item), "combinations of features"));
  all.cells.resize(counts_to_offsets(first));
  all.features.starts.resize(all.cells.size() + 1);
  parallel_blocks(face_count, [&](Index block, Index begin, Index end) {
    Index next = first[block];
    Index item = first_item[block];
    std::vector<Index> chosen;
    for (Index f = begin; f < end; ++f) {
      auto note = [&](Features combination) {
        for (const Index feature : combination) all.features.items[item++] = feature;
        all.cells[next] = f;
        all.features.starts[++next] = item;
      };
      if (const Features named = named_on(Face{f}); !named.empty())
        for_each_combination(named, numbers, chosen, note);
    }
  });
  return all;
}

/// The place of an entry of `Combinations` in the group of entries with equal features.
struct Membership {
  Index leader;  ///< The first entry of the group.
  Index rank;    ///< The entry's index in the group. For the leader, the group's size instead.
};

/// Groups the entries with equal features. They are partitioned by hash into buckets small enough
/// for the cache, and each bucket fills an open-addressing table in the order of its entries.
Array<Membership> group_equal(const Combinations& all, const Context& context) {
  const std::size_t buckets =
      std::min<std::size_t>(std::bit_ceil(all.cells.size() / 8192 + 1), 4096);
  Array<Index> hashes(all.cells.size());
  const Lists<Index> members = distribute(hashes.size(), buckets, [&](Index i) {
    return (hashes[i] = hash_of(all.features[i])) * buckets >> 32;
  });
  Array<Membership> groups(hashes.size());
  parallel_tasks(buckets, [&](Index bucket) {
    context.check();
    struct Slot {
      Index hash = 0;
      Index leader = no_index;
      Index count = 0;
    };
    // Gather the bucket's entries before probing, so that their cache misses overlap.
    const std::span<const Index> own = members[bucket];
    std::vector<Features> lists(own.size());
    std::vector<Index> own_hashes(own.size());
    for (std::size_t m = 0; m < own.size(); ++m) {
      lists[m] = all.features[own[m]];
      own_hashes[m] = hashes[own[m]];
      __builtin_prefetch(lists[m].data());
    }
    std::vector<Slot> slots(std::bit_ceil(2 * own.size()));
    for (Index m = 0; m < own.size(); ++m) {
      const auto is_other = [&](const Slot& slot) {
        return slot.leader != no_index &&
               (slot.hash != own_hashes[m] ||
                !std::ranges::equal(lists[slot.leader], lists[m], std::equal_to()));
      };
      std::size_t at = own_hashes[m];
      while (is_other(slots[at & (slots.size() - 1)])) ++at;
      Slot& slot = slots[at & (slots.size() - 1)];
      slot = {own_hashes[m], std::min(slot.leader, m), slot.count + 1};
      groups[own[m]] = {own[slot.leader], slot.count - 1};
    }
    for (const Slot& slot : slots) {
      if (slot.leader != no_index) groups[own[slot.leader]].rank = slot.count;
    }
  });
  return groups;
}

/// Makes a row of each region that the operation keeps.
template <class NamedOn>
Rows face_rows(const Partition& regions, NamedOn named_on) {
  Rows rows;
  Array<Index> row_of_region;
  for (const Index first : regions.smallest) {
    const Features named = named_on(Face{first});
    row_of_region.push_back(named.empty() ? no_index : rows.sources.add(named));
  }
  rows.cells = group<Index>(rows.size(), [&](auto emit) {
    for (Index f = 0; f < regions.set_of.size(); ++f) {
      if (const Index row = row_of_region[regions.set_of[f]]; row != no_index) emit(row, f);
    }
  });
  return rows;
}

}  // namespace

Rows combination_rows(const Combinations& all, const Context& context) {
  Array<Membership> groups = group_equal(all, context);
  std::vector<Index> first_row(block_count(groups.size()));
  std::vector<Index> first_source(first_row.size());
  std::vector<Index> first_cell(first_row.size());
  // Visits each leader with its row's number and its offsets in the sources and the cells. The
  // first run only counts these for each block; prefix sums then turn the counts into offsets.
  const auto for_each_leader = [&](auto visit) {
    parallel_blocks(groups.size(), [&](Index block, Index begin, Index end) {
      std::array at = {first_row[block], first_source[block], first_cell[block]};
      for (Index i = begin; i < end; ++i) {
        if (groups[i].leader != i) continue;
        const std::array after = {at[0] + 1, at[1] + static_cast<Index>(all.features[i].size()),
                                  at[2] + groups[i].rank};
        visit(i, at[0], at[1], at[2]);
        at = after;
      }
      std::tie(first_row[block], first_source[block], first_cell[block]) = std::tuple_cat(at);
    });
  };
  for_each_leader([](auto...) {});

  Rows rows;
  rows.sources.starts.resize(counts_to_offsets(first_row) + 1);
  rows.cells.starts.resize(rows.sources.starts.size());
  rows.sources.items.resize(rows.sources.starts.back() =
                                static_cast<Index>(counts_to_offsets(first_source)));
  rows.cells.items.resize(rows.cells.starts.back() =
                              static_cast<Index>(counts_to_offsets(first_cell)));
  for_each_leader([&](Index i, Index row, Index source, Index cell) {
    rows.sources.starts[row] = source;
    std::ranges::copy(all.features[i], rows.sources.items.begin() + source);
    // From here on, a leader's rank is the offset of its row's cells.
    groups[i].rank = rows.cells.starts[row] = cell;
  });
  parallel_for(groups.size(), [&](Index i) {
    const Index leader = groups[i].leader;
    rows.cells.items[groups[leader].rank + (leader == i ? 0 : groups[i].rank)] = all.cells[i];
  });
  return rows;
}

void Combinations::append(const Combinations& more) {
  for (Index i = 0; i < more.features.size(); ++i) features.add(more.features[i]);
  cells.insert(cells.end(), more.cells.begin(), more.cells.end());
}

void Rows::keep_if(const std::function<bool(Index row)>& is_kept) {
  const Lists<Index> old_sources = std::exchange(sources, {});
  const Lists<Index> old_cells = std::exchange(cells, {});
  for (Index row = 0; row < old_sources.size(); ++row) {
    if (!is_kept(row)) continue;
    for (Index from = old_sources.starts[row], to = sources.starts.back();
         from < old_sources.starts[row + 1]; ++from, ++to) {
      if (!source_sizes.empty()) source_sizes[to] = source_sizes[from];
      if (!incidences.empty()) incidences[to] = incidences[from];
    }
    sources.add(old_sources[row]);
    cells.add(old_cells[row]);
  }
  if (!source_sizes.empty()) source_sizes.resize(sources.items.size());
  if (!incidences.empty()) incidences.resize(sources.items.size());
}

Features named_features(Operation operation, Features cover, const FeatureNumbers& features) {
  if (operation == Operation::union_) return cover;
  Index layers = 0;
  Features last;
  for (Features rest = cover; !rest.empty(); ++layers) last = take_layer(rest, features);
  const Features first = features.in_layer(cover, 0);
  const auto kept_if = [](bool kept, Features named) { return kept ? named : Features(); };
  switch (operation) {
    case Operation::intersection: return kept_if(layers == features.layer_count(), cover);
    case Operation::identity: return kept_if(!first.empty(), cover);
    case Operation::symdiff: return kept_if(layers % 2 == 1, cover);
    case Operation::difference: return kept_if(layers == 1, first);
    case Operation::clip: return kept_if(layers > 1, first);
    case Operation::update: return last;
    case Operation::union_: break;
  }
  return cover;
}

Partition uniform_regions(const Topology& topology, const Covers& covers,
                          const FeatureNumbers& features, Operation operation) {
  using Pair = std::pair<Face, Face>;
  const auto named_on = [&](Face f) { return named_features(operation, covers[f], features); };
  const auto alike = parallel_collect<Pair>(topology.edge_count(), [&](Index e, auto& found) {
    const Pair sides(topology.face(forward(Edge{e})), topology.face(backward(Edge{e})));
    if (std::ranges::equal(named_on(sides.first), named_on(sides.second))) found.push_back(sides);
  });
  DisjointSets sets(topology.face_count());
  for (const auto& [a, b] : alike) sets.join(index(a), index(b));
  return std::move(sets).number();
}

Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context) {
  const auto named_on = [&](Face f) { return named_features(operation, covers[f], features); };
  if (mode == RowMode::faces)
    return face_rows(uniform_regions(topology, covers, features, operation), named_on);
  return combination_rows(list_combinations(topology.face_count(), features, named_on), context);
}

}  // namespace acetate::detail
