#include "acetate/io/write/geopackage_rows.hpp"

#include "acetate/io/data/text.hpp"
#include "acetate/io/write/rtree.hpp"

namespace acetate::io {
namespace {

/// Drops a table's triggers, and returns the SQL that makes them again.
std::string drop_triggers(Database& database, const std::string& table) {
  std::string drop;
  std::string create;
  Statement triggers(database,
                     "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?");
  for (triggers.with({table}); triggers.next();) {
    drop += "DROP TRIGGER " + double_quoted(triggers.text(0)) + ";";
    create += triggers.text(1) + ";";
  }
  database.execute(drop);
  return create;
}

std::int32_t srs_id(const Database& database, const std::string& table) {
  Statement query(database, "SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = ?");
  return query.with({table}).next() ? static_cast<std::int32_t>(query.integer(0)) : 0;
}

/// Each geometry is its WKB behind a header with the CRS and the box.
struct Blobs {
  static constexpr std::size_t header_size = 8 + sizeof(Box);

  Blobs(const Batch& batch, std::int32_t srs) {
    constexpr std::string_view magic_version_flags("GP\0\3", 4);  // Little-endian, with a 2D box.
    bytes.reserve(batch.wkb.size() + batch.boxes.size() * header_size);
    for (std::size_t row = 0; row < batch.boxes.size(); ++row) {
      bytes += magic_version_flags;
      append_bytes(bytes, srs);
      append_bytes(bytes, batch.boxes[row]);
      bytes += batch.geometry(row);
    }
  }

  [[nodiscard]] Value of(const Batch& batch, std::size_t row) const {
    if (batch.geometry(row).empty()) return Null();
    return Blob{std::string_view(bytes).substr(batch.wkb_starts[row] + row * header_size,
                                               header_size + batch.geometry(row).size())};
  }

  std::string bytes;
};

void record_contents(const Database& database, const Table& table, std::int64_t rows,
                     const Box& extent) {
  if (!extent.is_empty()) {
    Statement(database,
              "UPDATE gpkg_contents SET min_x = ?, max_x = ?, min_y = ?, max_y = ? "
              "WHERE table_name = ?")
        .with({extent.west, extent.east, extent.south, extent.north, table.name})
        .run();
  }
  if (Statement(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_ogr_contents'").next()) {
    Statement(database, "UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?")
        .with({rows, table.name})
        .run();
  }
}

}  // namespace

void fill_geopackage_table(Database& database, const Table& table, const Context& context) {
  const std::string triggers = drop_triggers(database, table.name);
  const std::int32_t srs = srs_id(database, table.name);
  std::vector<std::string> names;
  for (const Column& column : table.columns) names.push_back(double_quoted(column.name));
  if (table.geometry) names.push_back(double_quoted(geometry_column));
  Inserter inserter(database, table.name, listed(names), names.size());

  std::int64_t rows = 0;
  Box extent;
  PackedRTree index;
  stream(table, context, [&](const Batch& batch) {
    return [&, blobs = Blobs(batch, srs)] {
      inserter.insert(batch.size(), [&](std::size_t row, std::size_t column) {
        return column < batch.cells.width ? batch.cells.row(row)[column] : blobs.of(batch, row);
      });
      rows += static_cast<std::int64_t>(batch.size());
      for (std::size_t row = 0; row < batch.boxes.size(); ++row) {
        if (batch.boxes[row].is_empty()) continue;
        extent.add(batch.boxes[row]);
        index.add(std::get<std::int64_t>(batch.cells.row(row)[0]), batch.boxes[row]);
      }
    };
  });
  if (table.geometry) {
    std::move(index).write(database, fmt::format("rtree_{}_{}", table.name, geometry_column));
  }
  record_contents(database, table, rows, extent);
  database.execute(triggers);
}

}  // namespace acetate::io
