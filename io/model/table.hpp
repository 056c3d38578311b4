#pragma once

// The tables that writers are given. A table makes its rows on demand, a batch at a time, so a
// result's geometry is never in memory all at once.

#include <atomic>
#include <functional>
#include <optional>

#include "acetate/engine/context.hpp"
#include "acetate/io/model/crs.hpp"
#include "acetate/io/model/value.hpp"
#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// Consecutive rows of a table.
struct Batch {
  AttributeRows attributes;
  bool wants_geometry = false;

  /// If the table has geometry, `wkb_starts` and `boxes` have an entry for each row. A null
  /// geometry has no bytes.
  std::string wkb{};
  std::vector<std::size_t> wkb_starts = {0};
  std::vector<Box> boxes{};

  [[nodiscard]] std::size_t size() const { return attributes.values.size() / attributes.width; }

  [[nodiscard]] std::string_view geometry(std::size_t row) const {
    return std::string_view(wkb).substr(wkb_starts[row], wkb_starts[row + 1] - wkb_starts[row]);
  }

  void add_geometry(const detail::Outline& outline, GeometryType type);

  /// Adds a polygon or multipolygon that is already encoded as WKB.
  void add_polygons(std::string_view polygon_wkb);
};

/// The name of the geometry column, in formats where that column has a name.
inline constexpr std::string_view geometry_column = "geom";

struct Table {
  std::string name;
  std::vector<Column> columns;

  /// A table with geometry is a layer, and its first column is its primary key.
  std::optional<GeometryType> geometry{};
  Crs crs{};
  bool is_geography = false;

  std::size_t batch_count = 0;

  /// Fills the batch of this number. It is called on any thread, and perhaps more than once for the
  /// same batch.
  std::function<void(std::size_t number, Batch& batch)> fill{};

  /// If `chunk` is set, the rows come from `chunk_count` smaller tables instead of from `fill`. The
  /// chunks are made one by one, in order, each time that the table is streamed, so the table may
  /// be larger than memory.
  std::size_t chunk_count = 0;
  std::function<Table(std::size_t number)> chunk{};

  /// The number of rows that the table, or a copy of the table, had when it was last streamed.
  std::shared_ptr<std::atomic<std::size_t>> rows_made =
      std::make_shared<std::atomic<std::size_t>>();
};

/// Sets a table's `fill` to call `add(item, batch)` for each of `count` items, in order. Batches
/// are cut so that each has about the same sum of `cost(item)`, where a plain row costs 1.
template <class Add, class Cost>
void fill_by_row(Table& table, detail::Index count, Add add, Cost cost) {
  constexpr std::size_t per_batch = 2048;
  std::vector<detail::Index> starts = {0};
  std::size_t load = 0;
  for (detail::Index item = 0; item < count; ++item) {
    load += cost(item);
    if (load < per_batch && item + 1 < count) continue;
    starts.push_back(item + 1);
    load = 0;
  }
  table.batch_count = starts.size() - 1;
  table.fill = [starts = std::move(starts), add = std::move(add)](std::size_t number,
                                                                  Batch& batch) {
    batch.attributes.values.reserve((starts[number + 1] - starts[number]) * batch.attributes.width);
    for (detail::Index item = starts[number]; item < starts[number + 1]; ++item) add(item, batch);
  };
}

template <class Add>
void fill_by_row(Table& table, detail::Index count, Add add) {
  fill_by_row(table, count, std::move(add), [](detail::Index) { return 1U; });
}

/// Encodes a batch without touching the file, and returns a function that writes the encoded batch.
using Encoder = std::function<std::function<void()>(const Batch&)>;

/// Fills and encodes a table's batches on all threads, and writes them one at a time, in order.
void stream(const Table& table, const Context& context, const Encoder& encode);

}  // namespace acetate::io
