#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// A File Geodatabase, new or not. Its other layers are kept.
std::unique_ptr<Destination> open_geodatabase(const Target& target, const Context& context);

}  // namespace acetate::io
