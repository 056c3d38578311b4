#pragma once

#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"

namespace acetate::io {

/// Joins the rows that have equal values in some columns. A joined row has all their faces, so the
/// edges between those are no longer drawn: there is no second overlay.
class DissolvePlan {
 public:
  /// `columns` are those of the rows before dissolving. `owners` has, for each that is copied from
  /// a feature, that feature's input, and otherwise `no_index`.
  DissolvePlan(const Job& job, std::span<const Column> columns, std::vector<Index> owners);

  void apply(ResultLayer& result, const Context& context) const;

 private:
  std::vector<Index> owners_;
  std::vector<std::size_t> keys_;
  std::vector<std::pair<std::size_t, MergeRule>> merged_;
};

}  // namespace acetate::io
