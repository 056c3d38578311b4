#include "acetate/detail/rounding/rounding_impl.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {

template bool round_to_doubles(Swept<Plane>&, const Grid&, const Context&);
template bool round_to_doubles(Swept<Sphere>&, const Grid&, const Context&);

}  // namespace acetate::detail
