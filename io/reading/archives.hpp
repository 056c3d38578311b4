#pragma once

#include "acetate/io/model/locator.hpp"

namespace acetate::io {

/// The file that a locator means: for a zip archive, the one within it that has the layer.
std::string resolve_archive(const Locator& locator);

}  // namespace acetate::io
