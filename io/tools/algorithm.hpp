#pragma once

// The interface between the pipeline and a tool. Each tool implements it in a file of this folder.

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/model/reporter.hpp"

namespace acetate::io {

/// The steps in which the tools differ. An algorithm is made for each run, as soon as the inputs'
/// columns are known. Its constructor throws if the job names a column that does not exist.
class Algorithm : public Interface {
 public:
  /// Sets the overlay options that the tool needs, beyond the options that the job sets.
  virtual void configure(detail::OverlayOptions& /*options*/) const {}

  /// If it will dissolve its one input: the first feature of each feature's group.
  [[nodiscard]] virtual std::vector<Index> groups_of(const Layer& /*first*/) const { return {}; }

  /// Makes the result layers of a part from its finished overlay, and reports any notices. This is
  /// not called for a job on disk, whose parts select their own rows.
  virtual void select_rows(Part& part, Reporter& reporter) = 0;

  /// If the types of columns depend on their values, and there are several parts, `survey` is
  /// called on every part before `add_attributes` is called on any.
  [[nodiscard]] virtual bool infers_types() const { return false; }
  virtual void survey(const Part& /*part*/, const Context& /*context*/) {}

  virtual void add_attributes(Part& /*part*/, const Context& /*context*/) const {}

  [[nodiscard]] virtual Table main_table(std::string name, const ResultLayer& result) const {
    return layer_table(std::move(name), result);
  }

  // What the tool asks of the other stages.
  bool takes_only_polygons = false;
  bool keeps_input_shapes = false;  ///< The overlay must not free the inputs' shapes.
  bool has_history = true;
  /// Invalid features become rows, so they need no notice.
  bool reports_invalid_features = false;
};

using Inputs = std::span<const LayerInfo>;

/// Returns the algorithm of the job's tool. The job must outlive the algorithm.
std::unique_ptr<Algorithm> open_algorithm(const Job& job, Inputs inputs);

std::unique_ptr<Algorithm> open_overlay(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_check(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_clean(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_polygonize(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_interpolate(const Job& job, Inputs inputs);

}  // namespace acetate::io
