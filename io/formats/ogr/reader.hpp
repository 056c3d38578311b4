#pragma once

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/gdal/virtual_files.hpp"
#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

struct OpenLayer {
  std::unique_ptr<MemoryFolder> repaired_files;
  Dataset dataset;
  OGRLayerH layer;
  LayerInfo info;  ///< Only `source` and `notices` are set.
};

/// Throws `ErrorCode::input` unless the locator leads to exactly one layer with geometry. The text
/// of a shapefile is left undecoded.
OpenLayer open_layer(const Locator& locator, const OpenOptions& open_options = {});

/// Adds a notice about `source` for each warning that GDAL has given.
void note_warnings(const GdalScope& gdal, const std::string& source,
                   std::vector<std::string>& notices);

std::unique_ptr<Reader> open_with_ogr(const Locator& locator, const OpenOptions& open_options);

}  // namespace acetate::io
