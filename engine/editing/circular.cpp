#include "acetate/engine/geometry/circular/circular.hpp"

#include "acetate/engine/editing/insertion_impl.hpp"

ACETATE_INSTANTIATE_SWEPT_ARRANGEMENT(Circular)
