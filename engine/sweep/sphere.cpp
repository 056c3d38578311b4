#include "acetate/engine/geometry/sphere/sphere.hpp"

#include "acetate/detail/sweep/events_impl.hpp"
#include "acetate/detail/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<Sphere> sweep(Curves<Sphere>, const Context&);
template std::string find_fault(const Subdivision<Sphere>&);
template void for_each_event(Curves<Sphere>, std::span<const std::pair<Index, Index>>,
                             const Context&, const EventVisitor<Sphere>&);

}  // namespace acetate::detail
