#include "acetate/engine/overlay/shapes.hpp"

#include <algorithm>
#include <cmath>

#include "acetate/engine/error.hpp"

namespace acetate {

void Shapes::add_ring(std::span<const XY> ring, Role role) {
  if (first_ring_.empty()) throw Error(ErrorCode::usage, "add a feature before its rings");
  if (role == Role::hole && (first_ring_.back() == ring_count() || roles_.back() == Role::loose)) {
    throw Error(ErrorCode::usage, "add a shell before its holes");
  }
  if (!std::ranges::all_of(ring, [](XY p) { return std::isfinite(p.x) && std::isfinite(p.y); })) {
    throw Error(ErrorCode::input, "a coordinate is not a finite number");
  }
  if (ring.size() > 1 && ring.front() == ring.back()) ring = ring.first(ring.size() - 1);
  detail::checked_count(point_count() + ring.size(), "vertices");
  rings_.add(ring);
  roles_.push_back(role);
}

}  // namespace acetate
