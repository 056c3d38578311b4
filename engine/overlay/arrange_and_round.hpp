#pragma once

#include "acetate/detail/rounding/rounded_arrangement.hpp"

namespace acetate::detail {

/// Sweeps, labels and rounds. Takes the layers so as to free them early.
RoundedArrangement arrange_and_round(std::vector<Shapes> layers,
                                     const ArrangementOptions& options = {},
                                     const Context& context = {});

/// The same for one layer whose rings are given as curves, which may have exact points. Of `layer`
/// only the features and the rings' roles count.
template <Geometry G>
RoundedArrangement arrange_and_round(Shapes layer, Curves<G> curves, const Context& context);

}  // namespace acetate::detail
