#include "acetate/engine/geometry/circular/circular.hpp"

#include "acetate/detail/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_ARRANGEMENT(Circular)
