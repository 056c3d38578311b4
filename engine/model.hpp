#pragma once

// The header for a model of `Geometry` of your own: the concept, and the definitions of all the
// templates that the library compiles only for its own models.
//
// Include it in each file that uses the model. Arrangements, edits, locators, zones and overlays
// then work as they do for `Plane`, and so do `save` and `load` once `ModelCodec` is specialised.
// `geometry/concept.hpp` lists what a model must and may have, and docs/library.md has an example.

#include "acetate/detail/editing/archive_impl.hpp"
#include "acetate/detail/editing/insertion_impl.hpp"
#include "acetate/detail/sweep/events_impl.hpp"
#include "acetate/detail/sweep/validator_impl.hpp"
#include "acetate/engine/acetate.hpp"
#include "acetate/engine/geometry/concept.hpp"
