#pragma once

#include "acetate/io/attributes/attribute_plan.hpp"
#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

/// The tool `overlay` gives the rows that the job's operation keeps, with the user's rules for
/// attributes. Tools that only configure the overlay differently derive from this class.
class OverlayAlgorithm : public Algorithm {
 public:
  OverlayAlgorithm(const Job& job, Inputs inputs)
      : job_(job), attributes_(job, job.row_mode(), inputs) {}

  void configure(detail::OverlayOptions& options) const override;
  [[nodiscard]] std::vector<Index> groups_of(const Layer& first) const override {
    return attributes_.knows_groups() ? attributes_.groups_of(first) : std::vector<Index>();
  }
  void select_rows(Part& part, Reporter& reporter) override;
  [[nodiscard]] bool infers_types() const override { return attributes_.infers_types(); }
  void survey(const Part& part, const Context& context) override {
    attributes_.survey(part.results.front(), context);
  }
  void add_attributes(Part& part, const Context& context) const override;

 private:
  const Job& job_;
  AttributePlan attributes_;
};

}  // namespace acetate::io
