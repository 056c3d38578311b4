#include "acetate/io/parts/loaded_strip.hpp"

namespace acetate::io {

Overlay overlay_without_geometry(std::span<const StoredFeature> features,
                                 std::span<const LayerInfo> inputs,
                                 const detail::OverlayOptions& options) {
  Overlay overlay;
  std::vector<Shapes> shapes(inputs.size());
  for (const LayerInfo& input : inputs)
    overlay.layers.push_back({input, {}, {input.columns.size()}});
  for (const StoredFeature& feature : features) {
    overlay.layers[input_of(feature.key)].fids.push_back(feature.fid);
    shapes[input_of(feature.key)].add_feature();
  }
  overlay.compute(std::move(shapes), options, {});
  return overlay;
}

LoadedStrip::LoadedStrip(const std::filesystem::path& folder, const JoinedParts& joined,
                         std::size_t strip, std::span<const LayerInfo> inputs,
                         const detail::OverlayOptions& options)
    : part_(folder / std::to_string(joined.strips[strip].part)), joined_(folder / "joined") {
  auto finished = unpacked<FinishedRows>(part_.read(joined.strips[strip].finished));
  overlay = overlay_without_geometry(finished.features, inputs, options);
  values_ = std::move(finished.values);
  std::string_view values = values_;
  for (Layer& layer : overlay.layers) {
    layer.attributes.values.resize(layer.fids.size() * layer.attributes.width);
    for (Value& value : layer.attributes.values) value = take_value(values);
  }
  overlay.areas = {};
  for (const StoredFeature& feature : finished.features) {
    const auto whole = joined.areas.find(feature.key);
    overlay.areas.of_feature.push_back(whole == joined.areas.end() ? feature.area : whole->second);
  }
  results.push_back({overlay, {}, options.mode == RowMode::faces});
  results[0].append_geometry = std::bind_front(&LoadedStrip::append_geometry, this);
  merge_rows(finished, joined.rows[strip]);
}

/// Merges the strip's own rows with the joined rows that begin in the strip. Both lists are sorted
/// by rank and then by sources, so one linear pass keeps that order.
void LoadedStrip::merge_rows(const FinishedRows& finished,
                             std::span<const JoinedParts::Row> crossing) {
  const auto add = [&](const StoredRow& row, std::span<const Index> sources, bool is_joined) {
    results[0].rows.cells.add(std::array{results[0].rows.sources.add(sources)});
    overlay.areas.of_face.push_back(row.area);
    geometries_.push_back({row.wkb, is_joined});
  };
  geometries_.reserve(finished.rows.size() + crossing.size());
  Index next = 0;
  for (const JoinedParts::Row& row : crossing) {
    std::vector<Index> sources;
    for (const FeatureKey key : row.sources) {
      const auto found = std::ranges::lower_bound(finished.features, key, {}, &StoredFeature::key);
      sources.push_back(static_cast<Index>(found - finished.features.begin()));
    }
    const auto is_earlier = [&](Index own) {
      return finished.rows[own].rank != row.rank
                 ? finished.rows[own].rank < row.rank
                 : std::ranges::lexicographical_compare(finished.sources[own], sources);
    };
    for (; next < finished.rows.size() && is_earlier(next); ++next)
      add(finished.rows[next], finished.sources[next], false);
    add(row, sources, true);
  }
  for (; next < finished.rows.size(); ++next)
    add(finished.rows[next], finished.sources[next], false);
}

void LoadedStrip::append_geometry(Index row, Batch& batch) {
  const auto& [wkb, is_joined] = geometries_[results[0].rows.cells[row].front()];
  if (is_joined) return batch.add_polygons(joined_.read(wkb));
  batch.add_polygons(readers_.local().read(part_, wkb));
}

}  // namespace acetate::io
