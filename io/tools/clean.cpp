// The tool `clean` rewrites one layer of polygons, with each overlap and each gap given to a single
// feature.

#include "acetate/io/tools/overlay.hpp"
#include "acetate/io/tools/overlay_notices.hpp"

namespace acetate::io {

namespace {

class Clean : public OverlayAlgorithm {
 public:
  Clean(const Job& job, Inputs inputs) : OverlayAlgorithm(job, inputs) {
    takes_only_polygons = true;
  }

  void configure(detail::OverlayOptions& options) const override {
    options.operation = Operation::union_;
    options.slivers.clean = true;
  }

  void select_rows(Part& part, Reporter& reporter) override {
    std::vector<Index> displaced;
    for (Index f = 0; f < part.overlay.areas.of_feature.size(); ++f) {
      if (part.overlay.areas.of_feature[f] == 0) displaced.push_back(f);
    }
    if (!displaced.empty()) {
      reporter.notify(
          name_features(part.overlay, 0, displaced, "feature") +
          " left out, being empty or wholly covered by features that have no other ground");
    }
    OverlayAlgorithm::select_rows(part, reporter);
  }
};

}  // namespace

std::unique_ptr<Algorithm> open_clean(const Job& job, Inputs inputs) {
  return std::make_unique<Clean>(job, inputs);
}

}  // namespace acetate::io
