#pragma once

#include "acetate/io/reading/longitudes.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

/// A job with its inputs open and its CRS, overlay options and tool chosen. The constructor finds
/// every mistake that can be found without reading a feature. A plan must not be moved, since its
/// algorithm refers to its job.
struct Plan {
  Plan(Job given, const Context& context, const Notify& notify);

  /// Reads all the inputs in parallel, closes them, and reports what was read. `take` is given each
  /// input's number and its features, either all at once or, with `in_batches`, a batch at a time.
  void read(Reporter& reporter, bool in_batches, const std::function<void(Index, Layer&)>& take);

  Job job;
  std::vector<LayerInfo> inputs;
  std::vector<Digest> digests;  ///< The digest of each input, once it has been read.
  Crs crs;
  detail::OverlayOptions options;
  std::unique_ptr<Algorithm> algorithm;

 private:
  LayerInfo read_input(Index input, bool in_batches, const std::function<void(Index, Layer&)>& take,
                       const Context& context);
  [[nodiscard]] Index bounding_input(Index input) const;
  void prepare(Layer& features, LongitudeCheck& longitudes) const;
  void compare_extents(const Notify& notify) const;
  void choose_surface(const Notify& notify);
  void read_quantities(const Notify& notify);

  std::vector<std::unique_ptr<Reader>> readers_;
  std::vector<Box> extents_;
  std::vector<Index>
      bounded_by_;  ///< For each input, the one that gives it its window, if any does.
  std::vector<std::vector<Box>> windows_;  ///< Round each input that bounds another.
};

}  // namespace acetate::io
