#pragma once

#include "acetate/io/attributes/result_layer.hpp"

namespace acetate::io {

/// Reads a written layer back and asks GEOS whether every row is there, is valid, and lies in the
/// valid source features that cover all of it. Throws `ErrorCode::output` at the first that is not.
///
/// The result's layers must still have their shapes.
void verify(const std::string& written, const ResultLayer& result, const Context& context);

}  // namespace acetate::io
