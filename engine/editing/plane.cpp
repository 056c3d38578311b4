#include "acetate/engine/geometry/plane/plane.hpp"

#include "acetate/engine/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_ARRANGEMENT(Plane)
