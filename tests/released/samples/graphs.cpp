#include <acetate/engine/acetate.hpp>
#include <acetate/engine/topology/graphs.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <iostream>

using namespace acetate;

int main() {
  Arrangement<Plane> map;
  for (const double r : {3.0, 2.0, 1.0}) map.insert({{-r, -r}, {r, -r}, {0, r}, {-r, -r}});
  const DualGraph faces(map);
  std::vector<int> walls(num_vertices(faces));
  const auto by_face =
      boost::make_iterator_property_map(walls.begin(), get(boost::vertex_index, faces));
  boost::breadth_first_search(faces, Face{0},
                              boost::visitor(boost::make_bfs_visitor(
                                  boost::record_distances(by_face, boost::on_tree_edge()))));
  std::cout << "the innermost face is behind " << std::ranges::max(walls) << " walls\n";
}

// Prints:
// the innermost face is behind 3 walls
