#pragma once

#include "acetate/io/data/locator.hpp"
#include "acetate/io/read/layer.hpp"

namespace acetate::io {

std::unique_ptr<Reader> open_with_ogr(const Locator& locator);

}  // namespace acetate::io
