#pragma once

// Random inputs, full of the coincidences that break sweeps and rounding.

#include <functional>
#include <ostream>

#include "acetate/engine/layers/shapes.hpp"

namespace acetate::test {

/// How rings drawn on a small lattice are placed in the plane or on the sphere.
enum class Kind {
  lattice,        ///< As they are: shared vertices, overlaps, T-junctions, spikes.
  jittered,       ///< Scaled by an awkward factor, then each vertex moved by up to two ulps.
  near_vertical,  ///< Squeezed until neighbouring columns are one ulp apart.
  crowded,        ///< Squeezed so in both directions, about a power of two.
  pencil,         ///< Long edges that all but pass through one point.
  huge,           ///< Jittered, so large that differences overflow.
  tiny,           ///< Jittered, so small that products underflow, or subnormal.
  mixed,          ///< Each coordinate of any magnitude from 1e-300 to 1e300.
  graticule,  ///< On the sphere: on the poles, the equator, the antimeridian and shared meridians.
  polar,      ///< Crowded round both poles, down to the last ulp of latitude.
  antimeridian,   ///< Within a few ulps of the antimeridian, at any latitude.
  globe_crowded,  ///< Within a few ulps of one place on the sphere.
};

inline bool is_spherical(Kind kind) { return kind >= Kind::graticule; }

struct Scene {
  std::vector<Shapes> layers;
  int exponent = 0;  ///< The coordinates are about 2^exponent.
};

std::ostream& operator<<(std::ostream& out, const Scene& scene);

/// Checks a property, which throws through RC_ASSERT, on scenes that RapidCheck makes and shrinks.
bool holds_for_scenes(Kind kind, const std::function<void(const Scene&)>& property);

}  // namespace acetate::test
