#pragma once

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/parts/join.hpp"

namespace acetate::io {

/// An overlay that has these features, given in order of key, and none of their geometry.
Overlay overlay_without_geometry(std::span<const StoredFeature> features,
                                 std::span<const LayerInfo> inputs,
                                 const detail::OverlayOptions& options);

/// The rows that begin in one slab, as a result like any other. Each is one cell.
class LoadedStrip : public Part {
 public:
  LoadedStrip(const std::filesystem::path& folder, const JoinedParts& joined, std::size_t strip,
              std::span<const LayerInfo> inputs, const detail::OverlayOptions& options);

 private:
  /// May be called on any thread.
  void append_geometry(Index row, Batch& batch);
  void merge_rows(const FinishedRows& finished, std::span<const JoinedParts::Row> crossing);

  struct StoredGeometry {
    ByteRange wkb;
    bool is_joined;
  };

  BlockFile part_;
  BlockFile joined_;
  std::string values_;
  std::vector<StoredGeometry> geometries_;
  detail::PerWorker<ReadAhead> readers_;
};

}  // namespace acetate::io
