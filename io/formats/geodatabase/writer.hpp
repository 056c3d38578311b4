#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Opens a new or existing File Geodatabase as the output. Its other layers are kept.
std::unique_ptr<Destination> open_geodatabase(const Target& target, const Context& context);

}  // namespace acetate::io
