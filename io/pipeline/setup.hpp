#pragma once

#include "acetate/detail/overlay/overlay_result.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/pipeline/globe.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Throws `ErrorCode::usage` if the job contradicts itself.
void check_usage(const Job& job);

/// Where a job's result is to go.
Target target_of(const Job& job);

/// What a job comes to once its inputs are open, before a feature has been read.
struct Setup {
  Setup(Job given, const Context& context, const Notify& notify);

  /// Reads an input and closes it. Several may be read at once. `drain` is as in `Reading`.
  Layer read(detail::Index input, const Context& context,
             const std::function<void(Layer&)>& drain = {});

  /// Once all have been read, gives a notice for each input that is apart from the rest.
  void compare_extents(const Notify& notify) const;

  Job job;
  std::vector<std::unique_ptr<Reader>> readers;
  std::vector<LayerInfo> inputs;
  std::vector<Box> extents;
  Crs crs;
  detail::OverlayOptions options;

 private:
  void prepare(Layer& features, GlobeWatch& watch) const;
  void choose_surface(const Notify& notify);
  void read_quantities(const Notify& notify);
};

/// Runs `step(i)` for all inputs at once. If several fail, reports the first input's failure.
void for_each_input(std::size_t count, const std::function<void(detail::Index)>& step);

}  // namespace acetate::io
