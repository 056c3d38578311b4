#include "acetate/io/parts/section.hpp"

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

Section::Section(const std::filesystem::path& folder, const Joined& joined, std::size_t slab,
                 std::span<const LayerInfo> inputs, const detail::OverlayOptions& options)
    : part_(folder / std::to_string(joined.slabs[slab].part)), joined_(folder / "joined") {
  auto sheet = unpacked<Sheet>(part_.read(joined.slabs[slab].sheet));
  overlay = overlay_without_geometry(sheet.features, inputs, options);
  values_ = std::move(sheet.values);
  std::string_view values = values_;
  for (Layer& layer : overlay.layers) {
    layer.attributes.values.resize(layer.fids.size() * layer.attributes.width);
    for (Value& value : layer.attributes.values) value = take_value(values);
  }
  overlay.areas = {};
  for (const StoredFeature& feature : sheet.features) {
    const auto whole = joined.areas.find(feature.key);
    overlay.areas.of_feature.push_back(whole == joined.areas.end() ? feature.area : whole->second);
  }
  results.push_back({overlay, {}, options.mode == RowMode::faces});
  results[0].append_geometry = std::bind_front(&Section::append_geometry, this);
  merge_rows(sheet, joined.rows[slab]);
}

void Section::merge_rows(const Sheet& sheet, std::span<const Joined::Row> crossing) {
  const auto add = [&](const StoredRow& row, std::span<const Index> sources, bool is_joined) {
    results[0].rows.cells.add(std::array{results[0].rows.sources.add(sources)});
    overlay.areas.of_face.push_back(row.area);
    geometries_.push_back({row.wkb, is_joined});
  };
  geometries_.reserve(sheet.rows.size() + crossing.size());
  Index next = 0;
  for (const Joined::Row& row : crossing) {
    std::vector<Index> sources;
    for (const FeatureKey key : row.sources) {
      const auto found = std::ranges::lower_bound(sheet.features, key, {}, &StoredFeature::key);
      sources.push_back(static_cast<Index>(found - sheet.features.begin()));
    }
    const auto is_earlier = [&](Index own) {
      return sheet.rows[own].rank != row.rank
                 ? sheet.rows[own].rank < row.rank
                 : std::ranges::lexicographical_compare(sheet.sources[own], sources);
    };
    for (; next < sheet.rows.size() && is_earlier(next); ++next)
      add(sheet.rows[next], sheet.sources[next], false);
    add(row, sources, true);
  }
  for (; next < sheet.rows.size(); ++next) add(sheet.rows[next], sheet.sources[next], false);
}

void Section::append_geometry(Index row, Batch& batch) {
  const auto& [wkb, is_joined] = geometries_[results[0].rows.cells[row].front()];
  if (is_joined) return batch.add_polygons(joined_.read(wkb));
  batch.add_polygons(readers_.local().read(part_, wkb));
}

}  // namespace acetate::io
