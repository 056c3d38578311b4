#pragma once

#include "acetate/io/attributes/merge_rule.hpp"
#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"

namespace acetate::io {

/// How one input's attributes reach a row, which several features of that input may cover.
struct InputRules {
  std::vector<Column> columns;  ///< All the input's columns, with their types after merging.
  /// Each column's rule. A column without a rule has the representative feature's value.
  std::vector<std::optional<MergeRule>> merges;
  /// Picks the representative feature. Default: the lowest fid.
  std::optional<MergeRule> representative;
  std::vector<std::size_t> copied;
  std::string prefix;
};

/// Reads --columns, --prefix and the --merge rules that concern the features covering a face.
std::vector<InputRules> read_input_rules(const Job& job, RowMode mode,
                                         std::span<const LayerInfo> inputs);

/// The features of one input that cover a row, in order of fid.
class CoveringFeatures {
 public:
  void load(const ResultLayer& result, const InputRules& rules, Index row, Index input);

  [[nodiscard]] std::size_t size() const { return features_.size(); }

  /// The feature whose fid and unmerged values the row gets, or `no_index` if there is no feature.
  [[nodiscard]] Index representative() const {
    return features_.empty() ? no_index : features_[representative_];
  }

  [[nodiscard]] Value value(std::size_t column, TextPool& pool) const;

 private:
  const InputRules* rules_ = nullptr;
  const Layer* layer_ = nullptr;
  std::vector<Index> features_;
  std::vector<std::span<const Value>> rows_;
  std::size_t representative_ = 0;
};

/// Splits "NAME=VALUE", or throws `ErrorCode::usage` showing the form that the option takes.
std::pair<std::string, std::string> split_assignment(const std::string& text,
                                                     std::string_view option,
                                                     std::string_view form);

/// Whether a --merge rule is for dissolving rather than for the features that cover a face.
bool is_for_dissolving(const Job& job, const std::string& rule);

}  // namespace acetate::io
