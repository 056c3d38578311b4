#pragma once

#include "acetate/io/model/locator.hpp"
#include "acetate/io/reading/reader.hpp"
#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

/// The locator's layer is a table, a view or a query.
std::unique_ptr<Reader> open_postgis_input(const Locator& locator, const OpenOptions& open_options,
                                           const Context& context);

/// The layer, its two tables, their keys, a spatial index and statistics, all in one transaction.
std::unique_ptr<Destination> open_postgis_output(const Target& target, const Context& context);

}  // namespace acetate::io
