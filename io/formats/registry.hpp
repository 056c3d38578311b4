#pragma once

// The one place that knows every format. The rest of the program sees readers and destinations.

#include "acetate/io/reading/reader.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Opens `path` or `path|layername=NAME`. The context can cancel a wait for a server.
std::unique_ptr<Reader> open_input(const std::string& input, const OpenOptions& open_options = {},
                                   const Context& context = {});

/// Fails now if the result could not be put at the target. The context, which must outlive the
/// destination, can cancel any wait for another program.
std::unique_ptr<Destination> open_destination(const Target& target, const Context& context);

}  // namespace acetate::io
