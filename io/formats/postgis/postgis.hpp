#pragma once

#include "acetate/io/model/locator.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// Opens an input in PostGIS. The locator's layer is a table, a view or a query.
std::unique_ptr<Reader> open_postgis_input(const Locator& locator, const OpenOptions& open_options,
                                           const Context& context);

/// Opens an output in PostGIS. The layers, the history and inputs tables, their keys, spatial
/// indexes and statistics are all written in one transaction.
std::unique_ptr<Destination> open_postgis_output(const Target& target, const Context& context);

}  // namespace acetate::io
