#pragma once

// An input's features on disk, in blocks of neighbours, so that a part reads only its own.

#include "acetate/detail/parts/halo.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/parts/block_file.hpp"

namespace acetate::io {

using detail::Bounds;

/// Names a feature across parts. Keys sort by input, and then as the features were read.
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
  double reference_y;      ///< The y of its first vertex.
  std::string_view rings;  ///< Each a role and its points, packed.
  std::string_view values;

  static auto fields(auto& self) {
    return std::tie(self.key, self.fid, self.bounds, self.reference_y, self.rings, self.values);
  }

  void for_each_ring(const std::function<void(std::span<const XY>, Role)>& visit) const;
};

/// A fair sample of the x of any number of vertices, the same each time.
class VertexSample {
 public:
  void add(double x);

  /// Of several together, in ascending order.
  static std::vector<double> merged(std::span<const VertexSample> samples);

 private:
  std::vector<std::pair<std::uint64_t, double>> kept_;  ///< Each with its lot.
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

  /// The next features of the input, which are polygons.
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

  /// Visits the features whose reach is wanted, in no order. Any box round a wanted one must be
  /// wanted too. A feature's views last only for the call.
  void search(const std::function<bool(const Bounds&)>& is_wanted,
              const std::function<void(const SpilledFeature&)>& visit) const;

 private:
  BlockFile file_;
  std::vector<SpillBlock> blocks_;
};

}  // namespace acetate::io
