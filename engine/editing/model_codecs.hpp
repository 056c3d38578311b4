#pragma once

// How the points and curves of the library's own models are stored. A crossing is stored as its two
// curves, and constructed again on loading.

#include "acetate/engine/editing/archive.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"
#include "acetate/engine/geometry/open_plane/open_plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate {

template <>
struct ModelCodec<Plane> {
  static constexpr std::uint8_t id = 1;

  static void write(ArchiveWriter& out, const Plane::Point& point);
  static void write(ArchiveWriter& out, const Plane::Curve& curve);
  static Plane::Point read_point(ArchiveReader& in);
  static Plane::Curve read_curve(ArchiveReader& in);
  static bool can_end(const Plane::Curve& curve, const Plane::Point& point, bool right);
};

template <>
struct ModelCodec<OpenPlane> : ModelCodec<Plane> {
  static constexpr std::uint8_t id = 2;

  using ModelCodec<Plane>::write;
  static void write(ArchiveWriter& out, const OpenPlane::Point& point);
  static OpenPlane::Point read_point(ArchiveReader& in);
  static bool can_end(const OpenPlane::Curve& curve, const OpenPlane::Point& point, bool right);
};

template <>
struct ModelCodec<Sphere> {
  static constexpr std::uint8_t id = 3;

  static void write(ArchiveWriter& out, const Sphere::Point& point);
  static void write(ArchiveWriter& out, const Sphere::Curve& curve);
  static Sphere::Point read_point(ArchiveReader& in);
  static Sphere::Curve read_curve(ArchiveReader& in);
  static bool can_end(const Sphere::Curve& curve, const Sphere::Point& point, bool right);
};

template <>
struct ModelCodec<Circular> {
  static constexpr std::uint8_t id = 4;

  static void write(ArchiveWriter& out, const Circular::Point& point);
  static void write(ArchiveWriter& out, const Circular::Curve& curve);
  static Circular::Point read_point(ArchiveReader& in);
  static Circular::Curve read_curve(ArchiveReader& in);
  static bool can_end(const Circular::Curve& curve, const Circular::Point& point, bool right);
};

}  // namespace acetate
