#pragma once

// GEOS as the reader of WKT and the judge of validity.

#include <string>

#include "acetate/detail/shapes/polygon_builder.hpp"

namespace acetate::test {

/// A layer with one feature for each polygon or multipolygon.
Shapes layer(std::initializer_list<const char*> features);

std::string wkt(const Shapes& layer, std::uint32_t feature);

/// With every coordinate times 2^exponent, as GEOS overflows far from 1.
std::string wkt(const detail::Outline& outline, int exponent = 0);

/// Why GEOS finds a geometry invalid, or an empty string.
std::string invalidity(const std::string& wkt);

/// Whether two geometries are the same set of points.
bool same_points(const std::string& a, const std::string& b);

}  // namespace acetate::test
