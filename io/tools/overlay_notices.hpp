#pragma once

// Tells the user what an overlay has found out about its inputs.

#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

/// Puts the overlay's counts in the summary, and gives notices of invalid and collapsed features.
/// With `is_strict`, such a feature is an error, unless snapping collapsed it.
void report_overlay(const Overlay& overlay, const Algorithm& algorithm, bool is_strict,
                    Reporter& reporter);

/// Returns "FILE (layer L): 3 NOUNs (fids 1, 2, 5)" for the `features` that belong to one input, or
/// an empty string if no feature belongs to that input.
std::string name_features(const Overlay& overlay, Index input, std::span<const Index> features,
                          const char* noun);

}  // namespace acetate::io
