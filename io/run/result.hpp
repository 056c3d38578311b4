#pragma once

#include "acetate/engine/overlay/rows.hpp"
#include "acetate/engine/rounding/areas.hpp"
#include "acetate/io/read/layer.hpp"

namespace acetate::io {

using detail::Index;
using detail::no_index;

/// A finished overlay, from which the output tables are drawn.
struct Result {
  std::vector<Layer> layers;
  Crs crs;
  Operation operation = Operation::union_;
  RowMode mode = RowMode::combinations;
  detail::Map map;
  detail::Rows rows;
  detail::Areas areas;  ///< Empty unless something needs it.

  /// The features of one input that a row names.
  [[nodiscard]] std::span<const Index> sources(Index row, Index input) const {
    return map.features.in_layer(rows.sources[row], input);
  }

  [[nodiscard]] std::int64_t fid(Index input, Index feature) const {
    return layers[input].fids[feature - map.features.first_of(input)];
  }

  [[nodiscard]] std::span<const Value> attributes(Index input, Index feature) const {
    return layers[input].attributes.row(feature - map.features.first_of(input));
  }

  /// Of the features of one input that a row names, the one with the lowest fid, or `no_index`.
  [[nodiscard]] Index lead(Index row, Index input) const {
    const auto features = sources(row, input);
    if (features.empty()) return no_index;
    return *std::ranges::min_element(features, {}, [&](Index f) { return fid(input, f); });
  }
};

}  // namespace acetate::io
