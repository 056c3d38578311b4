#include "acetate/engine/geometry/sphere/sphere.hpp"

#include "acetate/detail/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_ARRANGEMENT(Sphere)
