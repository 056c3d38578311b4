#pragma once

// Independent answers on the sphere, from S2.

#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::test {

/// In steradians. Each ring must be simple, and encloses its smaller side.
struct PairAreas {
  double a;
  double b;
  double both;
};

PairAreas s2_areas(std::span<const XY> a, std::span<const XY> b);

/// Whether S2 takes the ring for a simple one with some area.
bool s2_is_simple(std::span<const XY> ring);

/// Why S2 finds a polygon of the outline invalid, or an empty string.
std::string s2_invalidity(const detail::Outline& outline);

/// The area of the outline, as S2 reads its rings by their direction.
double s2_area(const detail::Outline& outline);

/// Whether any two edges cross, by S2's exact predicates on the vectors that the coordinates stand
/// for.
bool s2_finds_crossing(const detail::RoundedArrangement& map);

}  // namespace acetate::test
