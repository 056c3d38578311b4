// An ordinary job, which is a single part that is read, overlaid and held in memory.

#include "acetate/io/pipeline/parts.hpp"
#include "acetate/io/tools/overlay_notices.hpp"

namespace acetate::io {

namespace {

class PartInMemory : public Parts {
 public:
  PartInMemory(Plan& plan, Reporter& reporter) : plan_(plan), reporter_(reporter) {}

  void read() override {
    std::vector<Layer>& layers = part_->overlay.layers;
    layers.resize(plan_.inputs.size());
    plan_.read(reporter_, false,
               [&](Index input, Layer& layer) { layers[input] = std::move(layer); });
  }

  void overlay() override {
    const bool keeps_shapes = plan_.job.verify || plan_.algorithm->keeps_input_shapes;
    std::vector<Shapes> shapes;
    for (Layer& layer : part_->overlay.layers)
      shapes.push_back(keeps_shapes ? layer.shapes : std::move(layer.shapes));
    part_->overlay.compute(std::move(shapes), plan_.options, reporter_.monitor,
                           plan_.algorithm->groups_of(part_->overlay.layers[0]));
    report_overlay(part_->overlay, *plan_.algorithm, plan_.job.strict, reporter_);
    plan_.algorithm->select_rows(*part_, reporter_);
  }

  [[nodiscard]] std::size_t size() const override { return 1; }
  std::shared_ptr<Part> load(std::size_t /*number*/) override { return part_; }

 private:
  Plan& plan_;
  Reporter& reporter_;
  std::shared_ptr<Part> part_ = std::make_shared<Part>();
};

}  // namespace

std::unique_ptr<Parts> part_in_memory(Plan& plan, Reporter& reporter) {
  return std::make_unique<PartInMemory>(plan, reporter);
}

}  // namespace acetate::io
