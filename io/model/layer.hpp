#pragma once

#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"
#include "acetate/io/model/crs.hpp"
#include "acetate/io/model/feature_counter.hpp"
#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// What is known of an input before its features are read.
struct LayerInfo {
  std::string source;  ///< The path or connection string, without any password.
  std::string name;
  Crs crs;
  std::vector<Column> columns;
  bool is_geography = false;  ///< PostGIS says that its edges are arcs.
  std::vector<std::string> notices{};

  std::size_t expected_features = 0;  ///< Zero if the source cannot say without being read.

  /// The name of the layer in messages.
  [[nodiscard]] std::string label() const { return source + " (layer " + name + ")"; }
};

/// An input in memory. Feature `i` has `fids[i]`, `attributes.row(i)` and the shapes' feature `i`.
struct Layer : LayerInfo {
  std::vector<std::int64_t> fids{};
  AttributeRows attributes{};
  Shapes shapes{};

  /// Throws an input error again with the layer and fid added. Other errors are thrown unchanged.
  [[noreturn]] void rethrow_for_feature(std::size_t feature, const Error& error) const;
};

/// The counts and a running hash of an input's features, which may be added in batches.
class Digest {
 public:
  Digest() = default;
  explicit Digest(const Layer& layer) { add(layer); }

  void add(const Layer& more);

  /// A 64-bit hash of every fid and attribute, by which a changed input is detected.
  [[nodiscard]] std::string fingerprint() const;

  std::size_t features = 0;
  std::size_t vertices = 0;
  bool is_partial = false;  ///< Only the features near a window were read.

 private:
  std::uint64_t hash_ = 0;
};

using detail::for_each_string;

}  // namespace acetate::io
