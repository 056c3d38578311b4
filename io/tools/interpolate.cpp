// The tool `interpolate` writes the features of the second input, with the values of the first
// input moved onto them by area. With --weights, it writes only the table of weights.

#include "acetate/io/attributes/interpolation.hpp"
#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

namespace {

class Interpolate : public Algorithm {
 public:
  Interpolate(const Job& job, Inputs inputs)
      : plan_(*job.interpolation, inputs[0]), request_(*job.interpolation) {
    takes_only_polygons = keeps_input_shapes = true;
    has_history = !request_.weights_only;
  }

  void configure(detail::OverlayOptions& options) const override {
    InterpolationPlan::configure(request_, options);
  }

  void select_rows(Part& part, Reporter& reporter) override {
    ResultLayer& result = part.results.emplace_back(ResultLayer{part.overlay});
    reporter.summary.totals = plan_.apply(result);
    if (plan_.counts_twice()) {
      reporter.notify(part.overlay.layers[1].label() +
                      ": features overlap, and each gets all of what lies in it, so totals grow; "
                      "--divide-by covered shares it out instead");
    }
    if (!request_.weights_only) result.rows.cells = arrange_targets(part.overlay, reporter.monitor);
  }

  [[nodiscard]] Table main_table(std::string name, const ResultLayer& result) const override {
    return request_.weights_only ? plan_.weights_table(std::move(name), result)
                                 : layer_table(std::move(name), result);
  }

 private:
  InterpolationPlan plan_;
  const Interpolation& request_;
};

}  // namespace

std::unique_ptr<Algorithm> open_interpolate(const Job& job, Inputs inputs) {
  return std::make_unique<Interpolate>(job, inputs);
}

}  // namespace acetate::io
