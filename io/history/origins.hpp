#pragma once

#include "acetate/io/explain.hpp"
#include "acetate/io/model/locator.hpp"

namespace acetate::io {

/// Returns the direct origins of every face. The answer is empty for a layer that is in PostGIS or
/// has no history.
Explanation whole_history(const Locator& result);

}  // namespace acetate::io
