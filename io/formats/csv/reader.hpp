#pragma once

#include "acetate/io/model/locator.hpp"
#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// Opens a CSV file. GDAL's reader is not used, because it handles no UTF-16, title lines or
/// decimal commas, and skips rows that it cannot understand. As in GDAL, fids count the rows from
/// 1. `path` is the file that the locator leads to.
std::unique_ptr<Reader> open_csv(const Locator& locator, const std::string& path,
                                 const OpenOptions& open_options);

}  // namespace acetate::io
