#pragma once

// Independent answers, from CGAL over exact fractions.

#include <gmpxx.h>

#include <map>

#include "acetate/engine/geometry/path.hpp"
#include "acetate/engine/layers/shapes.hpp"

namespace acetate::test {

struct Counts {
  std::size_t vertices = 0;
  std::size_t edges = 0;
  std::size_t faces = 0;

  bool operator==(const Counts&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Counts& c) {
    return out << c.vertices << " vertices, " << c.edges << " edges, " << c.faces << " faces";
  }
};

/// The area that each set of features covers alone. Features are numbered through all layers.
using AreaByCover = std::map<std::vector<std::uint32_t>, mpq_class>;

struct Truth {
  Counts counts;
  AreaByCover areas;
};

/// A segment of no length is a point.
using SegmentList = std::vector<std::pair<XY, XY>>;

Counts cgal_counts(const SegmentList& segments);
Counts cgal_counts(std::span<const Path> paths);

/// Each path is one segment, arc or circle.
Counts cgal_arc_counts(std::span<const Path> paths);

/// What is done to a set, which starts empty, with the half-plane to the left of a line.
struct SetStep {
  XY from;
  XY to;
  bool is_closed;
  char operation;  ///< One of | & - ^.
};

Counts cgal_nef_counts(std::span<const SetStep> steps);

/// Faces are labelled by testing a point in each against every ring.
Truth cgal_overlay(std::span<const Shapes> layers);

SegmentList segments_of(std::span<const Shapes> layers);

}  // namespace acetate::test
