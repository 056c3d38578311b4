#pragma once

// What the writers take: tables that make their rows on demand, a batch at a time.

#include <functional>
#include <optional>

#include "acetate/io/data/crs.hpp"
#include "acetate/io/data/value.hpp"
#include "acetate/io/data/wkb.hpp"

namespace acetate::io {

struct Batch {
  Cells cells;

  /// One entry for each row, if the table has geometry. Null geometry has no bytes.
  std::string wkb{};
  std::vector<std::size_t> wkb_starts = {0};
  std::vector<Box> boxes{};

  [[nodiscard]] std::size_t size() const { return cells.values.size() / cells.width; }

  [[nodiscard]] std::string_view geometry(std::size_t row) const {
    return std::string_view(wkb).substr(wkb_starts[row], wkb_starts[row + 1] - wkb_starts[row]);
  }

  void add_geometry(const detail::Outline& outline, GeometryType type);
};

/// The name of the geometry column, in formats that give it one.
inline constexpr std::string_view geometry_column = "geom";

struct Table {
  std::string name;
  std::vector<Column> columns;

  /// A table with geometry is a layer, and its first column is its primary key.
  std::optional<GeometryType> geometry{};
  Crs crs{};

  std::size_t batch_count = 0;

  /// Called on any thread, and perhaps more than once for the same batch.
  std::function<void(std::size_t number, Batch& batch)> fill{};
};

/// Makes a table draw on `count` items: `add(item, batch)` is called for each, in order.
template <class Add>
void fill_by_row(Table& table, std::size_t count, Add add) {
  constexpr std::size_t per_batch = 1024;
  table.batch_count = (count + per_batch - 1) / per_batch;
  table.fill = [count, add](std::size_t number, Batch& batch) {
    batch.cells.values.reserve(per_batch * batch.cells.width);
    const std::size_t end = std::min(count, (number + 1) * per_batch);
    for (std::size_t item = number * per_batch; item < end; ++item)
      add(static_cast<detail::Index>(item), batch);
  };
}

/// Does a writer's work on a batch that needs no file, and returns the work that does.
using Encoder = std::function<std::function<void()>(const Batch&)>;

/// Makes and encodes the batches on all threads, while one at a time they are written in order.
void stream(const Table& table, const Context& context, const Encoder& encode);

}  // namespace acetate::io
