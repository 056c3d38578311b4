#include "acetate/engine/overlay/rows.hpp"

#include "acetate/engine/support/disjoint_sets.hpp"
#include "acetate/engine/support/interner.hpp"

namespace acetate::detail {
namespace {

using Features = std::span<const Index>;

/// Takes the features of the first layer that is present off the front of `features`.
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

template <class NamedOn>
Rows combination_rows(Index face_count, const FeatureNumbers& numbers, NamedOn named_on,
                      const Context& context) {
  Interner combinations;
  Lists<Index> rows_of_face;
  std::vector<Index> chosen;
  auto note = [&](Features combination) {
    rows_of_face.items.push_back(combinations.number(combination));
    if (rows_of_face.items.size() % block_size == 0) context.check();
  };
  for (Index f = 0; f < face_count; ++f) {
    const Features named = named_on(Face{f});
    if (!named.empty()) for_each_combination(named, numbers, chosen, note);
    rows_of_face.close();
  }
  Rows rows{std::move(combinations).lists(), {}};
  rows.faces = group<Face>(rows.size(), [&](auto emit) {
    for (Index f = 0; f < face_count; ++f) {
      for (const Index row : rows_of_face[f]) emit(row, Face{f});
    }
  });
  return rows;
}

template <class NamedOn>
Rows face_rows(const Topology& topology, NamedOn named_on) {
  using Pair = std::pair<Face, Face>;
  const auto alike = parallel_collect<Pair>(topology.edge_count(), [&](Index e, auto& found) {
    const Pair sides(topology.face(forward(Edge{e})), topology.face(backward(Edge{e})));
    const Features named = named_on(sides.first);
    if (!named.empty() && std::ranges::equal(named, named_on(sides.second))) found.push_back(sides);
  });
  DisjointSets sets(topology.face_count());
  for (const auto& [a, b] : alike) sets.join(index(a), index(b));
  const Partition areas = std::move(sets).number();

  Rows rows;
  Array<Index> row_of_area;
  for (const Index first : areas.smallest) {
    const Features named = named_on(Face{first});
    row_of_area.push_back(named.empty() ? no_index : rows.sources.add(named));
  }
  rows.faces = group<Face>(rows.size(), [&](auto emit) {
    for (Index f = 0; f < topology.face_count(); ++f) {
      if (const Index row = row_of_area[areas.set_of[f]]; row != no_index) emit(row, Face{f});
    }
  });
  return rows;
}

}  // namespace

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

Rows select_rows(const Topology& topology, const Covers& covers, const FeatureNumbers& features,
                 Operation operation, RowMode mode, const Context& context) {
  const auto named_on = [&](Face f) { return named_features(operation, covers[f], features); };
  if (mode == RowMode::faces) return face_rows(topology, named_on);
  return combination_rows(topology.face_count(), features, named_on, context);
}

}  // namespace acetate::detail
