#pragma once

// What an overlay has found out about its inputs, as the user is told it.

#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

/// Puts the overlay's counts in the summary, and gives notices of invalid and collapsed features.
/// If it `is_strict`, such a feature is an error.
void report_overlay(const Overlay& overlay, const Algorithm& algorithm, bool is_strict,
                    Reporter& reporter);

/// "FILE (layer L): 3 NOUNs (fids 1, 2, 5)", for the features that belong to one input. Empty if
/// none does.
std::string name_features(const Overlay& overlay, Index input, std::span<const Index> features,
                          const char* noun);

}  // namespace acetate::io
