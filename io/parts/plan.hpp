#pragma once

// The data that the stages of a job in parts hand to each other. The work folder holds:
//
//     input-N        the spill file of each input
//     NAME/plan      the `PartsPlan`; NAME is a hash of the job and its data
//     NAME/N         each finished part, with its strips
//     NAME/joined    the geometry of the rows that cross from strip to strip

#include "acetate/detail/overlay/overlay_options.hpp"
#include "acetate/io/parts/spill.hpp"

namespace acetate::io {

/// All that a process needs to know to overlay any part.
struct PartsPlan {
  detail::OverlayOptions options;
  bool oriented = false;
  std::uint64_t inputs = 0;
  std::uint64_t parts = 0;

  /// How often a part that does not fit in memory may be halved.
  int halvings = 0;

  /// Values of x, in order, with about the same number of vertices between any two neighbours. Each
  /// part gets an equal share of these intervals.
  std::vector<double> quantiles;

  static auto fields(auto& self) {
    return std::tie(self.options, self.oriented, self.inputs, self.parts, self.halvings,
                    self.quantiles);
  }

  [[nodiscard]] detail::Reach reach() const {
    return {options.map.surface, options.map.grid, oriented};
  }
};

inline std::filesystem::path spill_path(const std::filesystem::path& work, std::size_t input) {
  return work / ("input-" + std::to_string(input + 1));
}

struct StoredFeature {
  FeatureKey key;
  std::int64_t fid;
  double area;
};

struct StoredRow {
  std::uint64_t rank;
  double area;
  ByteRange wkb;
};

/// The rows that are complete within a strip, in order, and the features that the strip has read,
/// in order of key. `values` has the packed attributes of those features.
struct FinishedRows {
  std::vector<StoredFeature> features;
  std::string values;
  std::vector<StoredRow> rows;
  detail::Lists<detail::Index> sources;

  static auto fields(auto& self) {
    return std::tie(self.features, self.values, self.rows, self.sources.starts, self.sources.items);
  }
};

/// The rows that a strip leaves to the join, and its findings about features.
struct UnfinishedRows {
  /// For each unfinished row: its source features, and where its `BorderEdge`s are stored.
  detail::Lists<FeatureKey> sources;
  std::vector<ByteRange> borders;

  std::vector<StoredFeature> partial_areas;
  std::vector<StoredFeature> invalid;
  std::vector<StoredFeature> vanished;
  double largest_move = 0;

  static auto fields(auto& self) {
    return std::tie(self.sources.starts, self.sources.items, self.borders, self.partial_areas,
                    self.invalid, self.vanished, self.largest_move);
  }
};

/// A range of x that was overlaid in one go. A part is a single strip, unless it had to be halved.
struct Strip {
  std::uint64_t part;
  ByteRange finished;
  ByteRange unfinished;
};

}  // namespace acetate::io
