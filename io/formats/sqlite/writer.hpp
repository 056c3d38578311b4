#pragma once

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// An SQLite or SpatiaLite database, new or not. Its other layers are kept.
std::unique_ptr<Destination> open_sqlite(const Target& target, const Context& context);

}  // namespace acetate::io
