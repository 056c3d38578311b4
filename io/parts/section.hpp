#pragma once

#include "acetate/io/attributes/result.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/parts/join.hpp"

namespace acetate::io {

/// An overlay that has these features, given in order of key, and none of their geometry.
Overlay overlay_naming(std::span<const StoredFeature> features, std::span<const LayerInfo> inputs,
                       const detail::OverlayOptions& options);

/// The rows that begin in one slab, as a result like any other. Each is one cell.
class Section {
 public:
  Section(const std::filesystem::path& folder, const Joined& joined, std::size_t slab,
          std::span<const LayerInfo> inputs, const detail::OverlayOptions& options);
  Section(const Section&) = delete;
  Section& operator=(const Section&) = delete;
  ~Section() = default;

  Result& result() { return result_; }

  /// May be called on any thread.
  void draw(Index row, Batch& batch);

 private:
  void merge_rows(const Sheet& sheet, std::span<const Joined::Row> crossing);

  struct Drawing {
    Extent wkb;
    bool is_joined;
  };

  Store part_;
  Store joined_;
  std::string values_;
  Overlay overlay_;
  Result result_{overlay_};
  std::vector<Drawing> drawings_;
  detail::PerWorker<ReadAhead> readers_;
};

}  // namespace acetate::io
