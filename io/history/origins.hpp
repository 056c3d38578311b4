#pragma once

#include "acetate/io/explain.hpp"
#include "acetate/io/model/locator.hpp"

namespace acetate::io {

/// The direct origins of every face. None if the layer is not a file's, or has no history.
Explanation whole_history(const Locator& result);

}  // namespace acetate::io
