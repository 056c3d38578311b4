#pragma once

#include "acetate/io/model/locator.hpp"

namespace acetate::io {

/// Returns the path to open for a locator. For a zip archive, that is the /vsizip path of the
/// dataset within the archive.
std::string resolve_archive(const Locator& locator);

}  // namespace acetate::io
