#include "acetate/detail/editing/stored_geometry.hpp"

namespace acetate::detail {
namespace {

constexpr const char* bad_point = "a point is not one of its geometry";

void write_numbers(ArchiveWriter& out, std::initializer_list<double> numbers) {
  for (const double number : numbers) out.write(number);
}

double read_finite(ArchiveReader& in) {
  const auto number = in.read<double>();
  in.require(std::isfinite(number), "a coordinate is not finite");
  return number;
}

XY read_xy(ArchiveReader& in) { return {read_finite(in), read_finite(in)}; }

/// Vectors are stored beside degrees because mathematical libraries differ in the last bit.
Sphere::Vector read_vector(ArchiveReader& in) {
  const Sphere::Vector v{read_finite(in), read_finite(in), read_finite(in)};
  const double reach = std::max(std::abs(v.x), std::abs(v.y));
  in.require(reach == 1 ? std::abs(v.z) < 0x1p54 : reach == 0 && std::abs(v.z) == 1, bad_point);
  return v;
}

bool is_pole(const Sphere::Vector& v) { return v.x == 0 && v.y == 0; }

Sphere::Point end_of(const Sphere::Curve& curve, bool right) {
  const Sphere::Vector& end = right ? curve.to : curve.from;
  return is_pole(end) ? Sphere::border_end(curve, right) : Sphere::Point{end};
}

}  // namespace

void Stored<Plane>::write(ArchiveWriter& out, const Plane::Curve& curve) {
  write_numbers(out, {curve.from.x, curve.from.y, curve.to.x, curve.to.y});
}

void Stored<Plane>::write(ArchiveWriter& out, const Plane::Point& point) {
  out.write(point.crossing != nullptr);
  if (!point.crossing) return write_numbers(out, {point.nearest.x, point.nearest.y});
  write(out, point.crossing->first);
  write(out, point.crossing->second);
}

Plane::Curve Stored<Plane>::read_curve(ArchiveReader& in) {
  const Plane::Curve curve{read_xy(in), read_xy(in)};
  in.require(curve.from < curve.to, "a curve runs backward");
  return curve;
}

Plane::Point Stored<Plane>::read_point(ArchiveReader& in) {
  if (!in.read<bool>()) return Plane::point(read_xy(in));
  const std::array lines = {read_curve(in), read_curve(in)};
  in.require(turn(lines[0].from, lines[0].to, lines[1].from, lines[1].to) == Sign::positive,
             bad_point);
  Plane::Point point = Plane::intersection(lines[0], lines[1]);
  in.require(std::isfinite(point.nearest.x) && std::isfinite(point.nearest.y), bad_point);
  return point;
}

bool Stored<Plane>::can_end(const Plane::Curve& curve, const Plane::Point& point, bool /*right*/) {
  return Plane::side(curve, point) == Sign::zero;
}

void Stored<OpenPlane>::write(ArchiveWriter& out, const OpenPlane::Point& point) {
  const bool is_finite = OpenPlane::border(point) == Border::none;
  out.write(is_finite);
  if (is_finite) write(out, point.at);
}

OpenPlane::Point Stored<OpenPlane>::read_point(ArchiveReader& in) {
  if (in.read<bool>()) return {Stored<Plane>::read_point(in)};
  return OpenPlane::border_end({{0, 0}, {1, 0}}, true);
}

bool Stored<OpenPlane>::can_end(const OpenPlane::Curve& curve, const OpenPlane::Point& point,
                                bool right) {
  return OpenPlane::border(point) != Border::none || Stored<Plane>::can_end(curve, point.at, right);
}

void Stored<Sphere>::write(ArchiveWriter& out, const Sphere::Curve& curve) {
  const auto& [from, to, longitude] = curve;
  write_numbers(out, {from.x, from.y, from.z, to.x, to.y, to.z, longitude});
}

void Stored<Sphere>::write(ArchiveWriter& out, const Sphere::Point& point) {
  out.write(point.crossing != nullptr);
  if (point.crossing) {
    write(out, point.crossing->first);
    write(out, point.crossing->second);
  } else {
    const Sphere::Vector v = Sphere::direction(point);
    write_numbers(out, {v.x, v.y, v.z, is_pole(v) ? 0 : point.degrees.x, point.degrees.y});
  }
}

Sphere::Curve Stored<Sphere>::read_curve(ArchiveReader& in) {
  const Sphere::Curve curve{read_vector(in), read_vector(in), read_finite(in)};
  const auto& [from, to, longitude] = curve;
  const bool ends_fit =
      !(is_pole(from) && (from.z > 0 || is_pole(to))) && !(is_pole(to) && to.z < 0);
  const bool on_opposite_meridians = from.x == -to.x && from.y == -to.y;
  in.require(ends_fit && !on_opposite_meridians && -180 <= longitude && longitude < 180 &&
                 Sphere::runs_forward(end_of(curve, false), end_of(curve, true)),
             "a curve runs backward");
  return curve;
}

Sphere::Point Stored<Sphere>::read_point(ArchiveReader& in) {
  if (!in.read<bool>()) {
    const Sphere::Vector v = read_vector(in);
    const XY degrees = read_xy(in);
    in.require(-180 <= degrees.x && degrees.x < 180 && std::abs(degrees.y) <= 90 &&
                   is_pole(v) == (std::abs(degrees.y) == 90),
               bad_point);
    return is_pole(v) ? Sphere::point({degrees.x, 90 * v.z}) : Sphere::Point{v, degrees};
  }
  const std::array arcs = {read_curve(in), read_curve(in)};
  // They must cross as the sweep would have seen it: the first from above the second to below it.
  const auto side = [&](std::size_t arc, bool right) {
    return Sphere::side(arcs.at(1 - arc), end_of(arcs.at(arc), right));
  };
  in.require(side(0, false) == Sign::positive && side(0, true) == Sign::negative &&
                 side(1, false) == Sign::negative && side(1, true) == Sign::positive,
             bad_point);
  return Sphere::intersection(arcs[0], arcs[1]);
}

bool Stored<Sphere>::can_end(const Sphere::Curve& curve, const Sphere::Point& point, bool right) {
  if (Sphere::border(point) != Border::none)
    return Sphere::direction(point) == (right ? curve.to : curve.from);
  return Sphere::side(curve, point) == Sign::zero &&
         within<Sphere>(end_of(curve, false), end_of(curve, true), point);
}

}  // namespace acetate::detail
