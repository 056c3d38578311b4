#pragma once

#include "acetate/engine/context.hpp"
#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/wkb.hpp"

namespace acetate::io {

/// The values of --input-crs and --encoding for one input.
struct OpenOptions {
  /// The value applies only if the input declares nothing itself, unless `is_forced` is set.
  struct Option {
    std::string value;
    bool is_forced = false;
  };

  [[nodiscard]] Crs crs_for(Crs own) const {
    return crs.value.empty() || (own && !crs.is_forced) ? std::move(own) : Crs::parse(crs.value);
  }

  Option crs;
  Option encoding;
};

/// How to read an input's features.
struct ReadOptions {
  Crs crs{};  ///< The CRS to reproject to. An input without a CRS is left as it is.
  bool keeps_arcs = false;

  /// If this is set, it receives the features in batches, and `Reader::read` returns a layer
  /// without features.
  std::function<void(Layer& features)> on_batch{};

  /// If there are any boxes, which are in `crs`, a feature that meets none of them may be left out.
  /// The first feature never is, so that the layer keeps its dimension.
  std::vector<Box> window{};
};

/// An open input, whose columns and CRS are known before its features are read.
class Reader : public Interface {
 public:
  [[nodiscard]] virtual const LayerInfo& info() const = 0;

  /// Called before `read`. Returns true if that will give only the features near the window.
  virtual bool narrow(const ReadOptions& /*options*/) { return false; }

  virtual Layer read(const ReadOptions& options, const Context& context) = 0;
};

}  // namespace acetate::io
