#pragma once

#include "acetate/detail/overlay/overlay_result.hpp"
#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/table.hpp"

namespace acetate::io {

using detail::Index;
using detail::no_index;

/// A finished overlay, with the input layers that hold its features' fids and attributes.
struct Overlay : detail::OverlayResult {
  std::vector<Layer> layers;
  Crs crs;

  void compute(std::vector<Shapes> shapes, const detail::OverlayOptions& how,
               const Context& context, std::span<const Index> groups = {}) {
    static_cast<OverlayResult&>(*this) = OverlayResult(std::move(shapes), how, context, groups);
  }
};

/// One layer of an output, from which its table is made.
struct ResultLayer {
  const Overlay& overlay;
  detail::Rows rows{};
  bool rows_are_connected = false;
  /// The id of the first row. Ids run on through all the layers of a result.
  std::int64_t first_id = 1;

  /// The columns after `face_id`, and a function that appends a row's values for them.
  std::vector<Column> columns{};
  std::function<void(Index row, AttributeRows& attributes)> append_values{};

  /// Appends a row's geometry, if that is not to be built from the overlay.
  std::function<void(Index row, Batch& batch)> append_geometry{};

  /// The source features of a row that belong to one input.
  [[nodiscard]] std::span<const Index> sources(Index row, Index input) const {
    return overlay.map.features.in_layer(rows.sources[row], input);
  }

  [[nodiscard]] std::int64_t fid(Index input, Index feature) const {
    return overlay.layers[input].fids[feature - overlay.map.features.first_of(input)];
  }

  [[nodiscard]] std::span<const Value> attributes(Index input, Index feature) const {
    return overlay.layers[input].attributes.row(feature - overlay.map.features.first_of(input));
  }

  /// The fids of a row's source features in one input, as a JSON list.
  [[nodiscard]] std::string_view fid_list(Index row, Index input, TextPool& pool) const;

  /// Sets `append_values` to copy from values that have been computed in advance.
  void set_values(AttributeRows values);
};

/// The overlay of a job or of one of its parts, with the result layers made from it. A part cannot
/// be moved, since its layers refer to its overlay.
struct Part : Interface {
  Overlay overlay;
  /// The main layer, and then any layers of lower dimension.
  std::vector<ResultLayer> results;
  std::optional<ResultLayer> borders;
};

GeometryType geometry_type(const ResultLayer& result);

/// Returns the table that writes a result layer. The layer must outlive the table.
Table layer_table(std::string name, const ResultLayer& result, const char* key = "face_id");

}  // namespace acetate::io
