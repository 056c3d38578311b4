#include "acetate/engine/geometry/open_plane/open_plane.hpp"

#include "acetate/detail/sweep/events_impl.hpp"
#include "acetate/detail/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<OpenPlane> sweep(Curves<OpenPlane>, const Context&);
template std::string find_fault(const Subdivision<OpenPlane>&);
template void for_each_event(Curves<OpenPlane>, std::span<const std::pair<Index, Index>>,
                             const Context&, const EventVisitor<OpenPlane>&);

}  // namespace acetate::detail
