#include "acetate/detail/editing/model_codecs.hpp"

#include "acetate/detail/editing/archive_impl.hpp"
#include "acetate/detail/geometry/circular/algebra.hpp"

namespace acetate {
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

void write_circle(ArchiveWriter& out, const Circular::Circle& circle) {
  for (const XY p : {circle.arc.from, circle.arc.middle, circle.arc.to})
    write_numbers(out, {p.x, p.y});
}

std::shared_ptr<const Circular::Circle> read_circle(ArchiveReader& in) {
  const std::array through = {read_xy(in), read_xy(in), read_xy(in)};
  auto circle = detail::circle_through(through[0], through[1], through[2]);
  in.require(circle && circle->fits_in_doubles(), "an arc has no circle");
  return circle;
}

}  // namespace

void ModelCodec<Plane>::write(ArchiveWriter& out, const Plane::Curve& curve) {
  write_numbers(out, {curve.from.x, curve.from.y, curve.to.x, curve.to.y});
}

void ModelCodec<Plane>::write(ArchiveWriter& out, const Plane::Point& point) {
  out.write(point.crossing != nullptr);
  if (!point.crossing) return write_numbers(out, {point.nearest.x, point.nearest.y});
  write(out, point.crossing->first);
  write(out, point.crossing->second);
}

Plane::Curve ModelCodec<Plane>::read_curve(ArchiveReader& in) {
  const Plane::Curve curve{read_xy(in), read_xy(in)};
  in.require(curve.from < curve.to, "a curve runs backward");
  return curve;
}

Plane::Point ModelCodec<Plane>::read_point(ArchiveReader& in) {
  if (!in.read<bool>()) return Plane::point(read_xy(in));
  const std::array lines = {read_curve(in), read_curve(in)};
  in.require(detail::turn(lines[0].from, lines[0].to, lines[1].from, lines[1].to) == Sign::positive,
             bad_point);
  Plane::Point point = Plane::intersection(lines[0], lines[1]);
  in.require(std::isfinite(point.nearest.x) && std::isfinite(point.nearest.y), bad_point);
  return point;
}

bool ModelCodec<Plane>::can_end(const Plane::Curve& curve, const Plane::Point& point,
                                bool /*right*/) {
  return Plane::side(curve, point) == Sign::zero;
}

void ModelCodec<OpenPlane>::write(ArchiveWriter& out, const OpenPlane::Point& point) {
  const bool is_finite = OpenPlane::border(point) == Border::none;
  out.write(is_finite);
  if (is_finite) write(out, point.at);
}

OpenPlane::Point ModelCodec<OpenPlane>::read_point(ArchiveReader& in) {
  if (in.read<bool>()) return {ModelCodec<Plane>::read_point(in)};
  return OpenPlane::border_end({{0, 0}, {1, 0}}, true);
}

bool ModelCodec<OpenPlane>::can_end(const OpenPlane::Curve& curve, const OpenPlane::Point& point,
                                    bool right) {
  return OpenPlane::border(point) != Border::none ||
         ModelCodec<Plane>::can_end(curve, point.at, right);
}

void ModelCodec<Sphere>::write(ArchiveWriter& out, const Sphere::Curve& curve) {
  const auto& [from, to, longitude] = curve;
  write_numbers(out, {from.x, from.y, from.z, to.x, to.y, to.z, longitude});
}

void ModelCodec<Sphere>::write(ArchiveWriter& out, const Sphere::Point& point) {
  out.write(point.crossing != nullptr);
  if (point.crossing) {
    write(out, point.crossing->first);
    write(out, point.crossing->second);
  } else {
    const Sphere::Vector v = Sphere::direction(point);
    write_numbers(out, {v.x, v.y, v.z, is_pole(v) ? 0 : point.degrees.x, point.degrees.y});
  }
}

Sphere::Curve ModelCodec<Sphere>::read_curve(ArchiveReader& in) {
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

Sphere::Point ModelCodec<Sphere>::read_point(ArchiveReader& in) {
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

bool ModelCodec<Sphere>::can_end(const Sphere::Curve& curve, const Sphere::Point& point,
                                 bool right) {
  if (Sphere::border(point) != Border::none)
    return Sphere::direction(point) == (right ? curve.to : curve.from);
  return Sphere::side(curve, point) == Sign::zero &&
         detail::within<Sphere>(end_of(curve, false), end_of(curve, true), point);
}

void ModelCodec<Circular>::write(ArchiveWriter& out, const Circular::Curve& curve) {
  write_numbers(out, {curve.from.x, curve.from.y, curve.to.x, curve.to.y});
  out.write(curve.circle != nullptr);
  if (!curve.circle) return;
  write_circle(out, *curve.circle);
  out.write(curve.is_upper);
}

void ModelCodec<Circular>::write(ArchiveWriter& out, const Circular::Point& point) {
  out.write(point.exact != nullptr);
  if (!point.exact) return write_numbers(out, {point.nearest.x, point.nearest.y});
  const Circular::Coordinates& at = *point.exact;
  out.write(at.second.has_value());
  if (at.second) {
    write(out, at.first);
    write(out, *at.second);
    out.write(!detail::same_point<Circular>(detail::meetings(at.first, *at.second).front(), point));
  } else {
    write_circle(out, *at.first.circle);
    out.write(at.x_root.sign() == Sign::positive);
  }
}

Circular::Curve ModelCodec<Circular>::read_curve(ArchiveReader& in) {
  Circular::Curve curve{read_xy(in), read_xy(in)};
  if (in.read<bool>()) {
    curve.circle = read_circle(in);
    curve.is_upper = in.read<bool>();
  }
  in.require(curve.circle ? curve.from.x <= curve.to.x : curve.from < curve.to,
             "a curve runs backward");
  return curve;
}

Circular::Point ModelCodec<Circular>::read_point(ArchiveReader& in) {
  if (!in.read<bool>()) return Circular::point(read_xy(in));
  if (!in.read<bool>()) {
    const auto circle = read_circle(in);
    return detail::extreme_point(circle, in.read<bool>());
  }
  const std::array curves = {read_curve(in), read_curve(in)};
  const std::vector<Circular::Point> points = detail::meetings(curves[0], curves[1]);
  const std::size_t which = in.read<bool>() ? 1 : 0;
  in.require(which < points.size() && std::isfinite(points[which].nearest.x) &&
                 std::isfinite(points[which].nearest.y),
             bad_point);
  return points[which];
}

bool ModelCodec<Circular>::can_end(const Circular::Curve& curve, const Circular::Point& point,
                                   bool /*right*/) {
  return detail::lies_on(curve, point);
}

namespace detail {

template void write_structure(ArchiveWriter&, const BasicArrangement<Plane>&);
template void write_structure(ArchiveWriter&, const BasicArrangement<OpenPlane>&);
template void write_structure(ArchiveWriter&, const BasicArrangement<Sphere>&);
template void write_structure(ArchiveWriter&, const BasicArrangement<Circular>&);
template BasicArrangement<Plane> read_structure(ArchiveReader&);
template BasicArrangement<OpenPlane> read_structure(ArchiveReader&);
template BasicArrangement<Sphere> read_structure(ArchiveReader&);
template BasicArrangement<Circular> read_structure(ArchiveReader&);

}  // namespace detail
}  // namespace acetate
