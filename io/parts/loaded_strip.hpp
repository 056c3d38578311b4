#pragma once

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/parts/join.hpp"

namespace acetate::io {

/// Returns an overlay that numbers these features but has none of their geometry. The features must
/// be in order of key.
Overlay overlay_without_geometry(std::span<const StoredFeature> features,
                                 std::span<const LayerInfo> inputs,
                                 const detail::OverlayOptions& options);

/// The rows that begin in one strip, loaded from disk as a part like any other. Each row counts as
/// a single cell, and its geometry is read only when a writer asks for it.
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
