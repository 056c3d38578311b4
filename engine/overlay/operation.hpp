#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace acetate {

/// Which area an overlay of several layers keeps, and which features it names as the sources.
enum class Operation {
  union_,        ///< In any layer.
  intersection,  ///< In every layer.
  identity,      ///< In the first layer, cut by the others.
  symdiff,       ///< In an odd number of layers.
  difference,    ///< In the first layer and no other. Names only the first's features.
  clip,          ///< In the first layer and some other. Names only the first's features.
  update,        ///< In any layer. Names only the features of the last layer that covers it.
};

/// What one row of a result is.
enum class RowMode {
  /// A row is all the area that one combination of features has in common, with at most one feature
  /// from each layer. Features that overlap within a layer give overlapping rows.
  combinations,

  /// A row is one connected area that the same features cover throughout. Rows never overlap.
  faces,
};

/// The names that users type, in the order of the enumerators.
inline constexpr std::array<std::string_view, 7> operation_names = {
    "union", "intersection", "identity", "symdiff", "difference", "clip", "update"};
inline constexpr std::array<std::string_view, 2> row_mode_names = {"combinations", "faces"};

constexpr std::string_view name(Operation operation) {
  return operation_names.at(static_cast<std::size_t>(operation));
}

constexpr std::string_view name(RowMode mode) {
  return row_mode_names.at(static_cast<std::size_t>(mode));
}

/// The enumerator whose entry in `names` is `text`, if there is one.
template <class Enum, std::size_t count>
constexpr std::optional<Enum> named(const std::array<std::string_view, count>& names,
                                    std::string_view text) {
  for (std::size_t i = 0; i < count; ++i) {
    if (names[i] == text) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

/// Whether the layers after the first are only masks, which select area but supply no attributes.
constexpr bool uses_masks(Operation operation) {
  return operation == Operation::difference || operation == Operation::clip;
}

/// Whether the result lies within the first layer, and so has its dimension.
constexpr bool keeps_first_ground(Operation operation) {
  return uses_masks(operation) || operation == Operation::identity;
}

}  // namespace acetate
