#include "acetate/engine/geometry/plane/plane.hpp"

#include "acetate/detail/sweep/events_impl.hpp"
#include "acetate/detail/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<Plane> sweep(Curves<Plane>, const Context&);
template std::string find_fault(const Subdivision<Plane>&);
template void for_each_event(Curves<Plane>, std::span<const std::pair<Index, Index>>,
                             const Context&, const EventVisitor<Plane>&);

}  // namespace acetate::detail
