#pragma once

// What a tool is to the pipeline. Each tool has a file in this folder.

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/model/reporter.hpp"

namespace acetate::io {

/// The steps in which the tools differ. One is made for each run, as soon as the inputs' columns
/// are known, and throws then if the job asks for a column that is not there.
class Algorithm : public Interface {
 public:
  /// Sets what it needs from the overlay, beyond what the job's options say.
  virtual void configure(detail::OverlayOptions& /*options*/) const {}

  /// Gives a finished overlay its results, and the journal what there is to tell of them. A job
  /// whose parts are on disk has its rows from those instead.
  virtual void select_rows(Part& part, Reporter& reporter) = 0;

  /// If the columns' types depend on the values, and there are several parts, each is surveyed
  /// before any is given attributes.
  [[nodiscard]] virtual bool infers_types() const { return false; }
  virtual void survey(const Part& /*part*/, const Context& /*context*/) {}

  virtual void add_attributes(Part& /*part*/, const Context& /*context*/) const {}

  [[nodiscard]] virtual Table main_table(std::string name, const ResultLayer& result) const {
    return layer_table(std::move(name), result);
  }

  // What it asks of the other stages.
  bool takes_only_polygons = false;
  bool keeps_input_shapes = false;  ///< The overlay may not free them.
  bool has_history = true;
  bool reports_invalid_features = false;  ///< As rows, so that they need no notice.
};

using Inputs = std::span<const LayerInfo>;

/// The algorithm of the job's tool. The job must outlive it.
std::unique_ptr<Algorithm> open_algorithm(const Job& job, Inputs inputs);

std::unique_ptr<Algorithm> open_overlay(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_check(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_clean(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_polygonize(const Job& job, Inputs inputs);
std::unique_ptr<Algorithm> open_interpolate(const Job& job, Inputs inputs);

}  // namespace acetate::io
