#pragma once

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/table.hpp"

namespace acetate::io {

/// Moves the values of the first input onto the features of the second, by area.
class InterpolationPlan {
 public:
  /// Throws `ErrorCode::usage` for a column that is missing or of the wrong type.
  InterpolationPlan(const Interpolation& request, const LayerInfo& source);

  /// Asks for the areas of all faces, and for no geometry.
  static void configure(const Interpolation& request, detail::OverlayOptions& options);

  /// Takes the overlay of the two inputs, with its areas, and gives the result a row for each
  /// target feature. The rows have no faces yet. Returns each extensive column's total, and how
  /// much of the total reached no target.
  std::vector<Summary::Total> apply(ResultLayer& result);

  /// Whether several targets overlap on a source, and each receives the value of the overlap in
  /// full.
  [[nodiscard]] bool counts_twice() const { return targets_overlap_ && !by_covered_part_; }

  /// A table with a row for each source and target that meet. The plan and the result must outlive
  /// the table.
  [[nodiscard]] Table weights_table(std::string name, const ResultLayer& result) const;

 private:
  struct Classes;

  void find_overlaps(ResultLayer& result);
  [[nodiscard]] Summary::Total account_for(const ResultLayer& result, std::size_t column) const;
  [[nodiscard]] Value weighted(const ResultLayer& result, Index target, std::size_t column,
                               bool extensive) const;
  void append_classes(const ResultLayer& result, Index target, const Classes& classes,
                      std::vector<Value>& values) const;

  std::vector<std::size_t> extensive_;
  std::vector<std::size_t> intensive_;
  std::vector<std::size_t> categorical_;
  bool by_covered_part_;

  detail::Lists<Index> faces_of_;
  std::vector<double> divisor_;  ///< For each source, the area that its weights are relative to.
  std::vector<double> outside_;  ///< For each source, the share that reaches no target.
  bool targets_overlap_ = false;
};

/// Replaces the overlay's arrangement by an arrangement of the targets alone, so that the targets
/// gain no vertices where sources cross them. Returns the faces of each target.
detail::Lists<Index> arrange_targets(Overlay& overlay, const Context& context);

}  // namespace acetate::io
