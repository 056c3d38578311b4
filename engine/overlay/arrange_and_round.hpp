#pragma once

#include "acetate/detail/planning/cascade.hpp"
#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Builds the rounded and labelled arrangement of some layers. It takes the layers by value so that
/// it can free them before the sweep.
RoundedArrangement arrange_and_round(std::vector<Shapes> layers,
                                     const ArrangementOptions& options = {},
                                     const Context& context = {});

/// The number of a placeholder ring, counted through all layers, and the border that it stands for.
template <Geometry G>
using BorderOfRing = std::pair<Index, const ExactBorder<G>*>;

/// The same for layers in which some rings are exact borders. The options must not snap or densify
/// if there are any.
template <Geometry G>
RoundedArrangement arrange_and_round(std::vector<Shapes> layers,
                                     const std::vector<BorderOfRing<G>>& borders,
                                     const ArrangementOptions& options, const Context& context);

/// Builds the rounded arrangement of one layer whose rings are given as `curves`, which may have
/// exact points that doubles cannot hold. `layer` supplies only the features and the rings' roles.
template <Geometry G>
RoundedArrangement arrange_and_round(Shapes layer, Curves<G> curves, const Context& context);

}  // namespace acetate::detail
