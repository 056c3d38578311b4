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
  detail::Map map;
  detail::Rows rows;
  bool rows_are_connected = false;
  bool is_snapped = false;  ///< Borders may have moved by more than rounding.
  detail::Areas areas;      ///< Empty unless something needs it.

  /// For each entry of `rows.sources`, how much of the row that feature covers. Empty if every
  /// feature covers all of its rows.
  std::vector<double> source_areas;

  /// The columns after `face_id`, and a function that appends a row's values for them.
  std::vector<Column> columns;
  std::function<void(Index row, Cells& cells)> append_values;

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

  /// Gives the rows values that have all been worked out.
  void set_values(Cells values) {
    append_values = [all = std::make_shared<Cells>(std::move(values))](Index row, Cells& cells) {
      cells.values.insert(cells.values.end(), all->row(row).begin(), all->row(row).end());
    };
  }
};

}  // namespace acetate::io
