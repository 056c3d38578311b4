#pragma once

// Exact measurements of our own results.

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "support/truth.hpp"

namespace acetate::test {

struct Fraction2 {
  mpq_class x;
  mpq_class y;
};

Fraction2 exactly(XY p);
Fraction2 exactly(const Plane::Point& p);

Counts counts_of(const detail::Topology& topology);

AreaByCover areas_of(const detail::Subdivision<Plane>& subdivision, const detail::Covers& covers);
AreaByCover areas_of(const detail::RoundedArrangement& map);

SegmentList edges_of(const detail::RoundedArrangement& map);

/// Whether two structures are the same, index for index.
bool identical(const detail::RoundedArrangement& a, const detail::RoundedArrangement& b);

}  // namespace acetate::test
