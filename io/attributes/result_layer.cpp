#include "acetate/io/attributes/result_layer.hpp"

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/support/parallel.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

std::string_view ResultLayer::fid_list(Index row, Index input, TextPool& pool) const {
  std::vector<std::string> fids;
  for (const Index feature : sources(row, input))
    fids.push_back(std::to_string(fid(input, feature)));
  return pool.keep(std::string_view("[" + listed(fids) + "]"));
}

void ResultLayer::set_values(AttributeRows values) {
  append_values = [all = std::make_shared<AttributeRows>(std::move(values))](
                      Index row, AttributeRows& attributes) {
    attributes.values.insert(attributes.values.end(), all->row(row).begin(), all->row(row).end());
  };
}

GeometryType geometry_type(const ResultLayer& result) {
  const detail::Rows& rows = result.rows;
  const detail::RoundedArrangement& map = result.overlay.map;
  // A face is one polygon unless the antimeridian cuts it.
  const bool is_single = rows.dimension == 0 ? rows.cells.items.size() == rows.size()
                                             : rows.dimension == 2 && result.rows_are_connected &&
                                                   map.surface == Surface::plane;
  return (is_single ? detail::single_type
                    : detail::multiple_type)(detail::GeometryBuilder::blank(map, rows));
}

Table layer_table(std::string name, const ResultLayer& result, const char* key) {
  const GeometryType type = geometry_type(result);
  Table table{std::move(name), result.columns, type, result.overlay.crs,
              result.overlay.layers[0].is_geography};
  table.columns.insert(table.columns.begin(), {key, ColumnType::int64});
  auto append_geometry = result.append_geometry;
  if (!append_geometry) {
    append_geometry = [&result, type,
                       builders = std::make_shared<detail::PerWorker<detail::GeometryBuilder>>()](
                          Index row, Batch& batch) {
      batch.add_geometry(builders->local(result.overlay).build(result.rows, row), type);
    };
  }
  fill_by_row(
      table, result.rows.size(),
      [&result, append_geometry = std::move(append_geometry)](Index row, Batch& batch) {
        batch.attributes.values.emplace_back(result.first_id + row);
        result.append_values(row, batch.attributes);
        if (batch.wants_geometry) append_geometry(row, batch);
      },
      [&](Index row) { return 1 + result.rows.cells[row].size() / 2; });
  return table;
}

}  // namespace acetate::io
