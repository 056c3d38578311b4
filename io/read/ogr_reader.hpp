#pragma once

#include "acetate/io/data/locator.hpp"
#include "acetate/io/read/layer.hpp"

class GDALDataset;
class OGRLayer;

namespace acetate::io {

struct OpenLayer {
  std::unique_ptr<GDALDataset, void (*)(GDALDataset*)> dataset;
  OGRLayer* layer;
};

/// Throws `ErrorCode::input` unless the locator leads to exactly one layer with geometry.
OpenLayer open_layer(const Locator& locator);

std::unique_ptr<Reader> open_with_ogr(const Locator& locator);

}  // namespace acetate::io
