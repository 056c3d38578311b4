#include <gmock/gmock.h>

#include "acetate/detail/sweep/sweep.hpp"
#include "support/geos.hpp"
#include "support/measures.hpp"

namespace acetate::test {
namespace {

using namespace detail;
using testing::HasSubstr;

/// Two triangles, the first with a hole.
class Validator : public testing::Test {
 protected:
  std::vector<Shapes> layers = {layer({"POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 3 1, 1 3, 1 1))",
                                       "POLYGON ((20 0, 29 0, 20 9, 20 0))"})};
  Subdivision<Plane> subject = sweep(ring_curves<Plane>(layers), {}).subdivision;
};

TEST_F(Validator, AcceptsWhatTheSweepMakes) { EXPECT_EQ(find_fault(subject), ""); }

TEST_F(Validator, FindsABrokenLink) {
  subject.topology.links[Halfedge{0}].next = Halfedge{7};
  EXPECT_THAT(find_fault(subject), HasSubstr("half-edge 0"));
}

TEST_F(Validator, FindsAFaceThatDisownsItsBoundary) {
  subject.topology.boundaries[Boundary{0}].face = Face{2};
  EXPECT_THAT(find_fault(subject), HasSubstr("not its own"));
}

TEST_F(Validator, FindsEdgesThatCross) {
  subject.points[Vertex{4}] = Plane::point({12, 1});
  EXPECT_THAT(find_fault(subject), HasSubstr("meet where"));
}

TEST_F(Validator, FindsAHoleInTheWrongFace) {
  for (const auto v : {2U, 3U, 4U}) subject.points[Vertex{v}].nearest.x += 20;
  EXPECT_THAT(find_fault(subject), HasSubstr("wrong face"));
}

}  // namespace
}  // namespace acetate::test
