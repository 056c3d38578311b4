#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Builds the rounded and labelled arrangement of some layers. It takes the layers by value so that
/// it can free them before the sweep.
RoundedArrangement arrange_and_round(std::vector<Shapes> layers,
                                     const ArrangementOptions& options = {},
                                     const Context& context = {});

/// Builds the rounded arrangement of one layer whose rings are given as `curves`, which may have
/// exact points that doubles cannot hold. `layer` supplies only the features and the rings' roles.
template <Geometry G>
RoundedArrangement arrange_and_round(Shapes layer, Curves<G> curves, const Context& context);

}  // namespace acetate::detail
