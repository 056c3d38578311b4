// Includes each released header path that declares a public name, and names what it declared.
// Then it loads an arrangement that the release saved.

#include <acetate/engine/acetate.hpp>
#include <acetate/engine/context.hpp>
#include <acetate/engine/editing/archive.hpp>
#include <acetate/engine/editing/elements_impl.hpp>
#include <acetate/engine/editing/insertion_impl.hpp>
#include <acetate/engine/error.hpp>
#include <acetate/engine/geometry/circular/algebra.hpp>
#include <acetate/engine/geometry/circular/circular.hpp>
#include <acetate/engine/geometry/concept.hpp>
#include <acetate/engine/geometry/open_plane/open_plane.hpp>
#include <acetate/engine/geometry/path.hpp>
#include <acetate/engine/geometry/plane/plane.hpp>
#include <acetate/engine/geometry/sphere/sphere.hpp>
#include <acetate/engine/numeric/sign.hpp>
#include <acetate/engine/numeric/xy.hpp>
#include <acetate/engine/overlay/merge.hpp>
#include <acetate/engine/overlay/operation.hpp>
#include <acetate/engine/overlay/overlay.hpp>
#include <acetate/engine/overlay/shapes.hpp>
#include <acetate/engine/overlay/strings.hpp>
#include <acetate/engine/overlay/wkb.hpp>
#include <acetate/engine/query/locators.hpp>
#include <acetate/engine/query/locators_impl.hpp>
#include <acetate/engine/rounding/polygons.hpp>
#include <acetate/engine/sets/point_set.hpp>
#include <acetate/engine/topology/arrangement.hpp>
#include <acetate/engine/topology/basic_arrangement.hpp>
#include <acetate/engine/topology/graphs.hpp>
#include <acetate/engine/topology/handles.hpp>
#include <acetate/engine/topology/observer.hpp>
#include <acetate/io/adapters.hpp>
#include <acetate/io/explain.hpp>
#include <acetate/io/job.hpp>
#include <acetate/io/view.hpp>
#include <fstream>
#include <iostream>

namespace released {

using acetate::Context, acetate::Error, acetate::ErrorCode, acetate::Sign, acetate::XY;
using acetate::sign_of_difference;

using acetate::Border, acetate::Corners, acetate::FirstToEnd, acetate::Stretch, acetate::Surface;
using acetate::changes_order, acetate::Geometry, acetate::Path;
using acetate::Circular, acetate::OpenPlane, acetate::Plane, acetate::Sphere;

using acetate::Arrangement, acetate::BasicArrangement, acetate::Nothing, acetate::Source;
using acetate::backward, acetate::edge, acetate::forward, acetate::is_forward, acetate::twin;
using acetate::Boundary, acetate::Edge, acetate::Face, acetate::Halfedge, acetate::Vertex;
using acetate::CurveId, acetate::index, acetate::Location, acetate::none;
using acetate::DualGraph, acetate::GraphView, acetate::PrimalGraph;
using acetate::Observable, acetate::Observer, acetate::PointSet;

using acetate::ArchiveReader, acetate::ArchiveWriter, acetate::Codec, acetate::load, acetate::save;

using acetate::find_meetings, acetate::locate_all, acetate::Meeting, acetate::meets, acetate::zone;
using acetate::landmark_locator, acetate::Locator, acetate::trapezoid_locator;
using acetate::walk_locator;

using acetate::add_wkb, acetate::paths_of_wkb, acetate::to_wkb, acetate::WkbExtras;
using acetate::arrange, acetate::Cover, acetate::FeatureId, acetate::Merges, acetate::overlay;
using acetate::keeps_first_ground, acetate::Operation, acetate::RowMode, acetate::uses_masks;
using acetate::name, acetate::named, acetate::operation_names, acetate::row_mode_names;
using acetate::Role, acetate::Shapes, acetate::Vertices, acetate::ZM;

using acetate::merge::by_priority, acetate::merge::first, acetate::merge::last;
using acetate::merge::list, acetate::merge::max, acetate::merge::mean, acetate::merge::min;
using acetate::merge::Rule, acetate::merge::sum;

using acetate::draw, acetate::run, acetate::run_part, acetate::to_json, acetate::version;
using acetate::explain_face, acetate::explain_point, acetate::explain_source;
using acetate::Explanation, acetate::FaceHistory, acetate::Origin, acetate::Tool, acetate::View;
using acetate::GeosDeleter, acetate::to_geos, acetate::to_ogr, acetate::wkb_of;
using acetate::Interpolation, acetate::Job, acetate::Monitor, acetate::Summary, acetate::tool_names;

static_assert(Geometry<Plane> && Geometry<OpenPlane> && Geometry<Circular> && Geometry<Sphere>);

}  // namespace released

int main(int argc, char** argv) {
  using namespace released;
  const std::string data = argc > 1 ? argv[1] : "data";
  std::ifstream file(data + "/arrangement-1.bin", std::ios::binary);
  std::cout << load<Arrangement<Plane, std::string>>(file)[Face{1}] << '\n';
}

// Prints:
// meadow
