#pragma once

#include <array>
#include <optional>
#include <vector>

#include "server.hpp"

struct ReturnSetInfo;

namespace acetate::sql {

/// The rows that a set-returning function returns. Rows beyond `work_mem` go to disk.
class ResultSet {
 public:
  explicit ResultSet(FunctionCallInfo call);

  [[nodiscard]] Oid last_type() const;

  /// Adds a row. `fill()` calls `put` for each column. Server memory that `fill` allocates is freed
  /// after the row.
  template <class Fill>
  void add(Fill fill) {
    MemoryContext before = MemoryContextSwitchTo(row_memory_);
    column_ = 0;
    fill();
    store(before);
  }

  void put(std::optional<Datum> value) {
    values_.at(column_) = value.value_or(0);
    nulls_.at(column_++) = !value;
  }

  void put_text(std::string_view text);

  /// Puts an array of `datum_of(item)` for each item. The element type must be passed by value.
  template <class Items, class DatumOf>
  void put_each(const Items& items, Oid type, DatumOf datum_of) {
    std::vector<Datum> datums;
    for (const auto& item : items) datums.push_back(datum_of(item));
    put_array(datums, type);
  }

 private:
  void store(MemoryContext before);
  void put_array(std::vector<Datum>& items, Oid type);

  ReturnSetInfo* info_;
  MemoryContext row_memory_ = nullptr;
  std::array<Datum, 12> values_{};
  std::array<bool, 12> nulls_{};
  std::size_t column_ = 0;
};

}  // namespace acetate::sql
