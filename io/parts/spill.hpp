#pragma once

// Spills an input's features to disk, so that each part can read only the features near it. Each
// batch of features is sorted from west to east and cut into blocks of about 16 kB. A search scans
// the list of the blocks' bounding boxes and reads only the blocks that it wants. It misses
// nothing, because a block's box contains the boxes of all its features.

#include "acetate/detail/parts/halo.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/parts/block_file.hpp"

namespace acetate::io {

using detail::Bounds;

/// Identifies a feature in every part. Keys sort by input, and then in the order of reading.
enum class FeatureKey : std::uint64_t {};

constexpr FeatureKey feature_key(std::uint64_t input, std::uint64_t position) {
  return FeatureKey{input << 48 | position};
}
constexpr detail::Index input_of(FeatureKey key) {
  return static_cast<detail::Index>(static_cast<std::uint64_t>(key) >> 48);
}

struct SpilledFeature {
  FeatureKey key;
  std::int64_t fid;
  Bounds bounds;
  double reference_y;      ///< The y of the first vertex, which `partial_areas` needs.
  std::string_view rings;  ///< The role and the points of each ring, packed.
  std::string_view values;

  static auto fields(auto& self) {
    return std::tie(self.key, self.fid, self.bounds, self.reference_y, self.rings, self.values);
  }

  void for_each_ring(const std::function<void(std::span<const XY>, Role)>& visit) const;
};

/// A deterministic, even sample of the x coordinates of any number of vertices, in bounded memory.
/// Each vertex gets a pseudo-random priority, and is kept if that is within a threshold. The
/// threshold is halved whenever the sample is full.
class VertexSample {
 public:
  void add(double x);

  /// Combines samples at their lowest threshold, and returns the coordinates in ascending order.
  static std::vector<double> merged(std::span<const VertexSample> samples);

 private:
  /// The priority and x of each vertex kept.
  std::vector<std::pair<std::uint64_t, double>> kept_;
  std::uint64_t threshold_ = UINT64_MAX;
  std::uint64_t count_ = 0;
};

struct SpillBlock {
  ByteRange range;
  Bounds bounds;
};

class SpillWriter {
 public:
  SpillWriter(const std::filesystem::path& path, detail::Index input, detail::Reach reach,
              VertexSample& sample)
      : file_(path), input_(input), reach_(reach), sample_(sample) {}

  /// Adds the next batch of the input's features, which must be polygons.
  void add(const Layer& features);

  /// Returns a hash of all that was added.
  std::uint64_t finish();

 private:
  void end_block();

  BlockFileWriter file_;
  detail::Index input_;
  detail::Reach reach_;
  VertexSample& sample_;
  std::uint64_t count_ = 0;
  std::uint64_t hash_ = 0;
  std::string block_;
  Bounds block_bounds_;
  std::vector<SpillBlock> blocks_;
};

class SpillReader {
 public:
  explicit SpillReader(const std::filesystem::path& path)
      : file_(path), blocks_(unpacked<std::vector<SpillBlock>>(file_.contents())) {}

  /// Visits the features whose bounds `is_wanted` accepts, in no particular order. If `is_wanted`
  /// accepts a box, it must accept every box that contains that box. A feature's string views are
  /// valid only during the call.
  void search(const std::function<bool(const Bounds&)>& is_wanted,
              const std::function<void(const SpilledFeature&)>& visit) const;

 private:
  BlockFile file_;
  std::vector<SpillBlock> blocks_;
};

}  // namespace acetate::io
