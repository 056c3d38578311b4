#pragma once

#include "acetate/engine/context.hpp"
#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/locator.hpp"

namespace acetate::io {

/// What the user says of an input.
struct OpenOptions {
  /// It counts where the input says nothing, unless it is forced.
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
  Crs crs{};  ///< Of the coordinates. An input without a CRS is left as it is.
  bool keeps_arcs = false;

  /// If set, is given the features a few at a time, and the layer that is returned has none.
  std::function<void(Layer& features)> on_batch{};
};

/// An input that has been opened.
class Reader : public Interface {
 public:
  [[nodiscard]] virtual const LayerInfo& info() const = 0;

  virtual Layer read(const ReadOptions& options, const Context& context) = 0;
};

}  // namespace acetate::io
