#pragma once

#include "acetate/io/data/gdal.hpp"
#include "acetate/io/read/layer.hpp"
#include "acetate/io/read/virtual_files.hpp"

class OGRLayer;

namespace acetate::io {

struct OpenLayer {
  std::unique_ptr<ScratchFolder> mended;
  Dataset dataset;
  OGRLayer* layer;
  LayerInfo info;  ///< Only its source and notices.
};

/// Throws `ErrorCode::input` unless the locator leads to exactly one layer with geometry. The text
/// of a shapefile is left undecoded.
OpenLayer open_layer(const Locator& locator, const Hints& hints = {});

/// Adds a notice about `source` for each warning that GDAL has given.
void note_warnings(const GdalScope& gdal, const std::string& source,
                   std::vector<std::string>& notices);

std::unique_ptr<Reader> open_with_ogr(const Locator& locator, const Hints& hints);

}  // namespace acetate::io
