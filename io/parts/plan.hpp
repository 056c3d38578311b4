#pragma once

// What the stages of a job in parts hand each other. In its work folder:
//
//     input-N        each input's spill
//     NAME/plan      all that a part needs to know, under a name that any change to the job changes
//     NAME/N         each finished part: its slabs
//     NAME/joined    the geometry of the rows that cross from part to part

#include "acetate/detail/overlay/overlay_options.hpp"
#include "acetate/io/parts/spill.hpp"

namespace acetate::io {

struct PartsPlan {
  detail::OverlayOptions options;
  bool oriented = false;
  std::uint64_t inputs = 0;
  std::uint64_t parts = 0;

  /// How often a part that does not fit in memory may be halved.
  int halvings = 0;

  /// Values of x with about as many vertices between any two. Parts share them out evenly.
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

/// The rows that a slab has finished, in order, and the features that it has seen, by key.
struct FinishedRows {
  std::vector<StoredFeature> features;
  std::string values;
  std::vector<StoredRow> rows;
  detail::Lists<detail::Index> sources;

  static auto fields(auto& self) {
    return std::tie(self.features, self.values, self.rows, self.sources.starts, self.sources.items);
  }
};

/// What a slab passes on.
struct UnfinishedRows {
  /// For each unfinished row: its features, and its `BorderEdge`s.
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

/// A range of x that was swept in one go: a whole part, unless that had to be halved.
struct Strip {
  std::uint64_t part;
  ByteRange finished;
  ByteRange unfinished;
};

}  // namespace acetate::io
