#pragma once

// Besides its main layer, a result may have further layers of points, lines and borders. Each is
// named by adding a suffix to the name of the main layer.

#include <array>
#include <string>
#include <vector>

namespace acetate::io {

/// The suffixes for the rows of dimension 0 and 1, and for the borders.
inline constexpr std::array<std::string_view, 3> further_layer_suffixes = {"_points", "_lines",
                                                                           "_borders"};

/// Returns the suffixes of the further layers that an earlier result has. `options` is the JSON in
/// the "options" column of that result's inputs table.
std::vector<std::string> further_layers_in(const std::string& options);

}  // namespace acetate::io
