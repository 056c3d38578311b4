#include "acetate/engine/geometry/circular/circular.hpp"

#include "acetate/detail/sweep/events_impl.hpp"
#include "acetate/detail/sweep/validator_impl.hpp"

namespace acetate::detail {

template Swept<Circular> sweep(Curves<Circular>, const Context&);
template std::string find_fault(const Subdivision<Circular>&);
template void for_each_event(Curves<Circular>, std::span<const std::pair<Index, Index>>,
                             const Context&, const EventVisitor<Circular>&);

}  // namespace acetate::detail
