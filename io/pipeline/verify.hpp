#pragma once

#include "acetate/io/attributes/result_layer.hpp"

namespace acetate::io {

/// Reads a written layer back, and checks that every row is there, is valid, and lies in its valid
/// source features. Throws `ErrorCode::output` at the first row that fails.
///
/// The overlay's input layers must still have their shapes.
void verify(const std::string& written, const ResultLayer& result, const Context& context);

}  // namespace acetate::io
