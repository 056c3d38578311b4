#include "acetate/engine/layers/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "acetate/engine/error.hpp"

namespace acetate {

void Shapes::check(const Vertices& string) const {
  if (first_ring_.empty()) throw Error(ErrorCode::usage, "add a feature before its parts");
  if (!std::ranges::all_of(string.points,
                           [](XY p) { return std::isfinite(p.x) && std::isfinite(p.y); }))
    throw Error(ErrorCode::input, "a coordinate is not a finite number");
  if ((string.has_z || string.has_m) && string.values.size() != string.points.size())
    throw Error(ErrorCode::usage, "give a Z or M for each vertex");
  std::size_t start = 0;
  for (const std::uint32_t middle : string.middles) {
    if (middle <= start || middle + std::size_t{1} >= string.points.size())
      throw Error(ErrorCode::usage, "the middle of an arc needs an end on either side");
    start = middle + 1;
  }
}

void Shapes::add_ring(const Vertices& ring, Role role) {
  check(ring);
  if (role == Role::hole && (first_ring_.back() == ring_count() || roles_.back() == Role::loose)) {
    throw Error(ErrorCode::usage, "add a shell before its holes");
  }
  const bool is_closed = ring.points.size() > 1 && ring.points.front() == ring.points.back();
  rings_.add({ring.points.first(ring.points.size() - (is_closed ? 1 : 0)), ring.middles});
  roles_.push_back(role);
}

void Shapes::add_path(const Vertices& path) {
  check(path);
  if (path.points.empty()) return;
  paths_.add(path);
  paths_.features.push_back(feature_count() - 1);
}

int Shapes::dimension() const {
  if (ring_count() > 0 || paths_.size() == 0) return 2;
  return paths_.has_lines() ? 1 : 0;
}

}  // namespace acetate
