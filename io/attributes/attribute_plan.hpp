#pragma once

#include "acetate/io/attributes/dissolve.hpp"
#include "acetate/io/attributes/expressions.hpp"
#include "acetate/io/attributes/input_rules.hpp"

namespace acetate::io {

/// The user's rules for an overlay's attributes, checked against the inputs' columns alone, so that
/// a mistake shows before any geometry is read.
class AttributePlan {
 public:
  AttributePlan(const Job& job, RowMode mode, std::span<const LayerInfo> inputs);

  /// Computes --field, filters by --where, dissolves, and gives the result its columns. The plan
  /// must outlive the result.
  void apply(ResultLayer& result, const Context& context) const;

  /// Whether any field takes its type from its values. If so, and a job has several parts, `survey`
  /// must see the result of every part before `apply` is called on any.
  [[nodiscard]] bool infers_types() const;
  void survey(const ResultLayer& result, const Context& context);

  /// Whether it dissolves one input by that input's own columns, so that the groups are known
  /// before the overlay. If so, `groups_of` gives the first feature of each feature's group.
  [[nodiscard]] bool knows_groups() const;
  [[nodiscard]] std::vector<Index> groups_of(const Layer& layer) const;

 private:
  void read_field(const std::string& text);
  void name_columns();
  [[nodiscard]] std::vector<std::vector<Column>> visible_columns() const;

  struct Computed;
  void evaluate(const ResultLayer& result, Computed& computed, const Context& context) const;
  void settle_types(ResultLayer& result, Computed& computed) const;

  RowMode mode_;
  std::vector<InputRules> inputs_;
  std::vector<Expression> expressions_;  ///< Each --field, and then any --where.
  std::vector<std::optional<ColumnType>> field_types_;
  /// For each field, a bit for each kind of value that `survey` has seen.
  std::vector<unsigned> surveyed_kinds_;
  std::vector<Column> columns_;
  std::optional<DissolvePlan> dissolve_;
};

}  // namespace acetate::io
