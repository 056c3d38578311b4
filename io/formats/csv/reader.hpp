#pragma once

#include "acetate/io/model/locator.hpp"
#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

/// GDAL's reader knows no UTF-16, title or decimal comma, and passes over a row that it cannot
/// understand. As there, fids count the rows from 1. `path` is where the locator leads.
std::unique_ptr<Reader> open_csv(const Locator& locator, const std::string& path,
                                 const OpenOptions& open_options);

}  // namespace acetate::io
