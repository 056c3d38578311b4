#pragma once

// How each model's points and curves are stored. A crossing is stored as its two curves. Reading
// checks all that the model's predicates take for granted.

#include "acetate/engine/editing/archive.hpp"
#include "acetate/engine/geometry/open_plane/open_plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {

/// `can_end` says whether a point may be that end of an edge along the curve.
template <Geometry G>
struct Stored;

template <>
struct Stored<Plane> {
  static constexpr std::uint8_t model = 1;

  static void write(ArchiveWriter& out, const Plane::Point& point);
  static void write(ArchiveWriter& out, const Plane::Curve& curve);
  static Plane::Point read_point(ArchiveReader& in);
  static Plane::Curve read_curve(ArchiveReader& in);
  static bool can_end(const Plane::Curve& curve, const Plane::Point& point, bool right);
};

template <>
struct Stored<OpenPlane> : Stored<Plane> {
  static constexpr std::uint8_t model = 2;

  using Stored<Plane>::write;
  static void write(ArchiveWriter& out, const OpenPlane::Point& point);
  static OpenPlane::Point read_point(ArchiveReader& in);
  static bool can_end(const OpenPlane::Curve& curve, const OpenPlane::Point& point, bool right);
};

template <>
struct Stored<Sphere> {
  static constexpr std::uint8_t model = 3;

  static void write(ArchiveWriter& out, const Sphere::Point& point);
  static void write(ArchiveWriter& out, const Sphere::Curve& curve);
  static Sphere::Point read_point(ArchiveReader& in);
  static Sphere::Curve read_curve(ArchiveReader& in);
  static bool can_end(const Sphere::Curve& curve, const Sphere::Point& point, bool right);
};

}  // namespace acetate::detail
