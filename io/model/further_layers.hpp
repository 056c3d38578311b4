#pragma once

// The further layers that a result may have, named after its main one.

#include <array>
#include <string>
#include <vector>

namespace acetate::io {

/// The suffixes for the rows of dimension 0 and 1, and for the borders.
inline constexpr std::array<std::string_view, 3> further_layer_suffixes = {"_points", "_lines",
                                                                           "_borders"};

/// Those that an earlier result has, given the options in its inputs table.
std::vector<std::string> further_layers_in(const std::string& options);

}  // namespace acetate::io
