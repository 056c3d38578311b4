#pragma once

#include "acetate/engine/context.hpp"
#include "acetate/engine/layers/shapes.hpp"
#include "acetate/io/model/crs.hpp"
#include "acetate/io/model/feature_counter.hpp"
#include "acetate/io/model/value.hpp"

namespace acetate::io {

/// What is known of an input before its features are read.
struct LayerInfo {
  std::string source;  ///< Fit to show: without any password.
  std::string name;
  Crs crs;
  std::vector<Column> columns;
  bool is_geography = false;  ///< PostGIS says that its edges are arcs.
  std::vector<std::string> notices{};

  /// How messages refer to it.
  [[nodiscard]] std::string label() const { return source + " (layer " + name + ")"; }
};

/// An input in memory. Feature `i` has `fids[i]`, `attributes.row(i)` and the shapes' feature `i`.
struct Layer : LayerInfo {
  std::vector<std::int64_t> fids{};
  AttributeRows attributes{};
  Shapes shapes{};

  /// Throws the error again, saying which feature caused it.
  [[noreturn]] void rethrow_for_feature(std::size_t feature, const Error& error) const;
};

/// What is remembered of an input's features, which may come a few at a time.
class Digest {
 public:
  Digest() = default;
  explicit Digest(const Layer& layer) { add(layer); }

  void add(const Layer& more);

  /// Changes, all but surely, if any fid or attribute does.
  [[nodiscard]] std::string fingerprint() const;

  std::size_t features = 0;
  std::size_t vertices = 0;

 private:
  std::uint64_t hash_ = 0;
};

using detail::for_each_string;

}  // namespace acetate::io
