#pragma once

// The arrangement library. Two headers are apart: `topology/graphs.hpp` has the views for Boost
// Graph, and `model.hpp` is for a model of `Geometry` of your own.

#include "acetate/engine/editing/archive.hpp"
#include "acetate/engine/geometry/circular/circular.hpp"
#include "acetate/engine/geometry/open_plane/open_plane.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "acetate/engine/overlay/merge.hpp"
#include "acetate/engine/overlay/overlay.hpp"
#include "acetate/engine/query/locators.hpp"
#include "acetate/engine/sets/point_set.hpp"
#include "acetate/engine/shapes/polygons.hpp"
