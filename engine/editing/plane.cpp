#include "acetate/engine/geometry/plane/plane.hpp"

#include "acetate/detail/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_ARRANGEMENT(Plane)
