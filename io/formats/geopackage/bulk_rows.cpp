// Inserting rows through GDAL would take longer than the overlay, so the rows are bulk loaded. A
// first step reads the schema and checks every table, before anything is changed. The rows are then
// encoded on all threads and written straight into B-tree pages (sqlite/btree.hpp), while their
// boxes go into a packed R-tree (rtree.hpp). No connection is open meanwhile, so SQLite has no
// stale pages in its cache. Last, ordinary SQL records the extents and counts.

#include "acetate/io/formats/geopackage/bulk_rows.hpp"

#include "acetate/io/formats/geopackage/rtree.hpp"
#include "acetate/io/sqlite/database.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// The pages that a table is loaded into, and the totals of the rows loaded so far.
struct TableLoad {
  const Table* table;
  std::uint32_t root = 0;
  std::int32_t srs = 0;
  PackedRTree::RootPages index{};

  std::int64_t rows = 0;
  std::int64_t last_rowid = 0;
  Box extent{};
};

Database open(const std::filesystem::path& path) {
  Database database(path, Database::Mode::write, ErrorCode::output,
                    path.string() + ": cannot be written");
  database.execute("PRAGMA synchronous = OFF");
  return database;
}

/// Returns the root page of a table, or zero if there is no such table.
std::uint32_t root_of(const Database& database, const std::string& table) {
  Statement query(database, "SELECT rootpage FROM sqlite_master WHERE type = 'table' AND name = ?");
  return query.with({table}).next() ? static_cast<std::uint32_t>(query.integer(0)) : 0;
}

/// Whether the stored table has the key, any geometry and then the other columns in order, and has
/// no index.
bool has_expected_layout(const Database& database, const Table& table) {
  std::vector<std::string> expected;
  for (const Column& column : table.columns) expected.push_back(column.name);
  expected.insert(expected.begin() + (table.geometry ? 1 : 0),
                  table.geometry ? std::string(geometry_column) : "fid");
  return database.texts("SELECT name FROM pragma_table_info(?)", {table.name}) == expected &&
         !Statement(database, "SELECT 1 FROM pragma_index_list(?)").with({table.name}).next();
}

std::optional<TableLoad> plan(const Database& database, const Table& table) {
  // Curves must go through GDAL, which declares their types and computes their boxes.
  if (!has_expected_layout(database, table) || (table.geometry && is_curved(*table.geometry)))
    return std::nullopt;
  TableLoad load{&table, root_of(database, table.name)};
  if (!table.geometry) return load;
  const std::string index = fmt::format("rtree_{}_{}", table.name, geometry_column);
  load.index = {root_of(database, index + "_node"), root_of(database, index + "_rowid"),
                root_of(database, index + "_parent")};
  Statement srs(database, "SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = ?");
  if (load.index.nodes == 0 || !srs.with({table.name}).next()) return std::nullopt;
  load.srs = static_cast<std::int32_t>(srs.integer(0));
  Statement root(database, "SELECT length(data) FROM " + double_quoted(index + "_node"));
  load.index.node_size = root.next() ? static_cast<std::size_t>(root.integer(0)) : 0;
  return load.index.node_size > 0 ? std::optional(load) : std::nullopt;
}

/// Encodes a batch as records. A GeoPackage geometry is WKB behind a header with the CRS and the
/// box.
Records encode(const Batch& batch, const TableLoad& load) {
  constexpr std::string_view magic_version_flags("GP\0\3", 4);  // Little-endian, with a 2D box.
  Records records;
  records.reserve(batch.wkb.size() + batch.boxes.size() * 48 + batch.attributes.values.size() * 9);
  std::vector<Value> values(batch.attributes.width + 1);
  std::string header;
  for (std::size_t row = 0; row < batch.size(); ++row) {
    std::ranges::copy(batch.attributes.row(row), values.begin() + 1);
    if (!load.table->geometry) {
      records.add(values);
      continue;
    }
    header = magic_version_flags;
    append_bytes(header, load.srs);
    append_bytes(header, batch.boxes[row]);
    values[1] = batch.geometry(row).empty() ? Value() : Value(Blob{header});
    records.add(values, batch.geometry(row));
  }
  return records;
}

void fill(PageFile& file, TableLoad& load, const Context& context) {
  TableLoader loader(file, load.root);
  std::optional<PackedRTree> index;
  if (load.table->geometry) index.emplace(file, load.index);
  stream(*load.table, context, [&](const Batch& batch) {
    return [&, records = encode(batch, load)] {
      for (std::size_t row = 0; row < records.size(); ++row) {
        ++load.rows;
        const std::int64_t rowid =
            load.table->geometry ? std::get<std::int64_t>(batch.attributes.row(row)[0]) : load.rows;
        loader.add(rowid, records[row]);
        load.last_rowid = rowid;
        if (!index || batch.boxes[row].is_empty()) continue;
        load.extent.add(batch.boxes[row]);
        index->add(rowid, batch.boxes[row]);
      }
    };
  });
  loader.finish();
  if (index) std::move(*index).finish();
}

void record_contents(const Database& database, const TableLoad& load) {
  const std::string& name = load.table->name;
  if (const Box& box = load.extent; !box.is_empty()) {
    Statement(
        database,
        "UPDATE gpkg_contents SET min_x = ?, max_x = ?, min_y = ?, max_y = ? WHERE table_name = ?")
        .with({box.west, box.east, box.south, box.north, name})
        .run();
  }
  if (root_of(database, "gpkg_ogr_contents") != 0) {
    Statement(database, "UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?")
        .with({load.rows, name})
        .run();
  }
  if (load.rows == 0) return;
  Statement(database, "INSERT INTO sqlite_sequence VALUES (?, ?)")
      .with({name, load.last_rowid})
      .run();
}

}  // namespace

bool fill_geopackage(const std::filesystem::path& path, bool is_temporary,
                     std::span<const Table> tables, const Context& context) {
  if (!PageFile::has_supported_layout(path)) return false;
  std::vector<TableLoad> loads;
  for (const Database database = open(path); const Table& table : tables) {
    const std::optional<TableLoad> load = plan(database, table);
    if (!load) return false;
    loads.push_back(*load);
  }
  PageFile file(path, is_temporary);
  for (TableLoad& load : loads) fill(file, load, context);
  file.finish();

  Database database = open(path);
  database.execute("BEGIN");
  for (const TableLoad& load : loads) record_contents(database, load);
  database.execute("COMMIT");
  return true;
}

}  // namespace acetate::io
