// The tool `polygonize` gives a row for each face that the lines of the inputs enclose.

#include "acetate/io/tools/overlay.hpp"

namespace acetate::io {

namespace {

class Polygonize : public OverlayAlgorithm {
 public:
  using OverlayAlgorithm::OverlayAlgorithm;

  void configure(detail::OverlayOptions& options) const override {
    options.operation = Operation::union_;
    options.polygonize = true;
  }
};

}  // namespace

std::unique_ptr<Algorithm> open_polygonize(const Job& job, Inputs inputs) {
  return std::make_unique<Polygonize>(job, inputs);
}

}  // namespace acetate::io
