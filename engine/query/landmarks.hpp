#pragma once

#include "acetate/detail/support/array.hpp"
#include "acetate/engine/numeric/xy.hpp"

namespace acetate::detail {

/// Landmarks for point location: points that are spread as densely as the given sites, and a k-d
/// tree that finds a landmark near any query.
///
/// The tree splits the sites at the median of their longer extent, and each leaf gets one landmark.
/// Building takes O(n log n) time. A query descends once, in O(log n), because any nearby landmark
/// will do.
class Landmarks {
 public:
  explicit Landmarks(std::vector<XY> sites);

  [[nodiscard]] const std::vector<XY>& points() const { return points_; }

  [[nodiscard]] std::size_t near(XY p) const {
    std::size_t node = 1;
    while (node < splits_.size()) {
      const Split& split = splits_[node];
      node = 2 * node + ((split.in_x ? p.x : p.y) >= split.at ? 1 : 0);
    }
    return node - splits_.size();
  }

 private:
  struct Split {
    double at;
    bool in_x;
  };

  void build(std::size_t node, std::vector<XY>::iterator first, std::vector<XY>::iterator last);

  std::vector<Split> splits_;  ///< A complete binary tree, from index 1.
  std::vector<XY> points_;     ///< One for each leaf.
};

}  // namespace acetate::detail
