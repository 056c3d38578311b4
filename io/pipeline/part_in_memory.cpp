#include "acetate/io/pipeline/parts.hpp"
#include "acetate/io/tools/findings.hpp"

namespace acetate::io {

namespace {

class PartInMemory : public Parts {
 public:
  PartInMemory(Plan& plan, Journal& journal) : plan_(plan), journal_(journal) {}

  void read() override {
    std::vector<Layer>& layers = part_->overlay.layers;
    layers.resize(plan_.inputs.size());
    plan_.read(journal_, false, [&](Index input, Layer& layer) { layers[input] = std::move(layer); });
  }

  void overlay() override {
    const bool keeps_shapes = plan_.job.verify || plan_.algorithm->keeps_input_shapes;
    std::vector<Shapes> shapes;
    for (Layer& layer : part_->overlay.layers) shapes.push_back(keeps_shapes ? layer.shapes : std::move(layer.shapes));
    part_->overlay.compute(std::move(shapes), plan_.options, journal_.monitor);
    report_overlay(part_->overlay, *plan_.algorithm, plan_.job.strict, journal_);
    plan_.algorithm->select_rows(*part_, journal_);
  }

  [[nodiscard]] std::size_t size() const override { return 1; }
  std::shared_ptr<Part> load(std::size_t /*number*/) override { return part_; }

 private:
  Plan& plan_;
  Journal& journal_;
  std::shared_ptr<Part> part_ = std::make_shared<Part>();
};

}  // namespace

std::unique_ptr<Parts> part_in_memory(Plan& plan, Journal& journal) { return std::make_unique<PartInMemory>(plan, journal); }

}  // namespace acetate::io
