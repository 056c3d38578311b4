#pragma once

#include "acetate/io/reading/reader.hpp"

namespace acetate::io {

std::unique_ptr<Reader> open_geopackage_input(const Locator& locator, const std::string& path,
                                              const OpenOptions& open_options);

}  // namespace acetate::io
