#pragma once

#include "acetate/io/reading/longitudes.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

/// What a job comes to once its inputs are open, before a feature has been read. Making it finds
/// every mistake that can be found without reading one. It stays in place.
struct Plan {
  Plan(Job given, const Context& context, const Notify& notify);

  /// Reads all the inputs, each on a thread, closes them, and reports what was read. `take` is
  /// given each input's number and its features: all at once, or a few at a time if `in_batches`.
  void read(Reporter& reporter, bool in_batches, const std::function<void(Index, Layer&)>& take);

  Job job;
  std::vector<LayerInfo> inputs;
  std::vector<Digest> digests;  ///< Of each input, once it has been read.
  Crs crs;
  detail::OverlayOptions options;
  std::unique_ptr<Algorithm> algorithm;

 private:
  LayerInfo read_input(Index input, bool in_batches, const std::function<void(Index, Layer&)>& take,
                       const Context& context);
  void prepare(Layer& features, LongitudeCheck& longitudes) const;
  void compare_extents(const Notify& notify) const;
  void choose_surface(const Notify& notify);
  void read_quantities(const Notify& notify);

  std::vector<std::unique_ptr<Reader>> readers_;
  std::vector<Box> extents_;
};

}  // namespace acetate::io
