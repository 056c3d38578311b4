#pragma once

// Chooses the character encoding of an input, and decodes its text.

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/text/encoding.hpp"

namespace acetate::io {

/// Converts a whole text file to UTF-8, without any byte-order mark. Notices are added to `info`.
std::string decode_file(std::string bytes, const OpenOptions& open_options, LayerInfo& info);

/// Decodes the column names and values that GDAL returns. For a shapefile, GDAL has been told to
/// return the raw bytes.
class AttributeDecoder {
 public:
  AttributeDecoder(OGRLayerH layer, const std::string& dbase_file, const OpenOptions& open_options,
                   LayerInfo& info);

  /// Returns nothing if the text needs no decoding. The fid of a column name is -1.
  std::optional<std::string> decode(std::string_view bytes, std::int64_t fid);

  void finish(Layer& layer) const;

 private:
  std::optional<Decoder> decoder_;
  bool decodes_all_ = false;  ///< If false, text that is valid UTF-8 is left alone.
  bool is_guess_ = false;
  std::string example_;
  FeatureCounter damaged_;
};

}  // namespace acetate::io
