#pragma once

// Choosing the encoding of an input.

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/text/encoding.hpp"

namespace acetate::io {

/// A whole text file in UTF-8, without any byte-order mark. Notices are added to `info`.
std::string decode_file(std::string bytes, const OpenOptions& open_options, LayerInfo& info);

/// Decodes the names and values that GDAL gives, which for a shapefile are its bytes as they lie.
class AttributeDecoder {
 public:
  AttributeDecoder(OGRLayerH layer, const std::string& dbase_file, const OpenOptions& open_options,
                   LayerInfo& info);

  /// Returns nothing if the text is right as it is.
  std::optional<std::string> decode(std::string_view bytes, std::int64_t fid);

  void finish(Layer& layer) const;

 private:
  std::optional<Decoder> decoder_;
  bool decodes_all_ = false;  ///< Rather than only what is not UTF-8.
  bool is_guess_ = false;
  std::string example_;
  FeatureCounter damaged_;
};

}  // namespace acetate::io
