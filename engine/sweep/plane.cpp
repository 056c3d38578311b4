#include "acetate/engine/geometry/plane/plane.hpp"

#include "acetate/engine/sweep/sweep_impl.hpp"
#include "acetate/engine/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<Plane> sweep(Curves<Plane>, const Context&);
template std::string find_fault(const Subdivision<Plane>&);

}  // namespace acetate::detail
