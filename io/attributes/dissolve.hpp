#pragma once

#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"

namespace acetate::io {

/// The rows that are equal in the `keys` columns, with the groups in the order of their first rows.
detail::Lists<Index> group_rows(const AttributeRows& attributes, Index count,
                                std::span<const std::size_t> keys);

/// Dissolves the rows that have equal values in the columns that --dissolve names.
class DissolvePlan {
 public:
  /// `columns` are the columns before dissolving. `owners` gives the input of each column that is
  /// copied from a feature, and `no_index` for every other column.
  DissolvePlan(const Job& job, std::span<const Column> columns, std::vector<Index> owners);

  /// The columns of the rows before dissolving that tell the groups apart.
  [[nodiscard]] std::span<const std::size_t> keys() const { return keys_; }

  void apply(ResultLayer& result, const Context& context) const;

 private:
  std::vector<Index> owners_;
  std::vector<std::size_t> keys_;
  std::vector<std::pair<std::size_t, MergeRule>> merged_;
};

}  // namespace acetate::io
