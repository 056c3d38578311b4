#include "acetate/engine/geometry/open_plane/open_plane.hpp"

#include "acetate/detail/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_ARRANGEMENT(OpenPlane)
