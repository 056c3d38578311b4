#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Opens a new or existing SQLite or SpatiaLite database as the output. Its other layers are kept.
std::unique_ptr<Destination> open_sqlite(const Target& target, const Context& context);

}  // namespace acetate::io
