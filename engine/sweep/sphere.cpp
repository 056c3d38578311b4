#include "acetate/engine/geometry/sphere/sphere.hpp"

#include "acetate/engine/sweep/sweep_impl.hpp"
#include "acetate/engine/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<Sphere> sweep(Curves<Sphere>, const Context&);
template std::string find_fault(const Subdivision<Sphere>&);

}  // namespace acetate::detail
