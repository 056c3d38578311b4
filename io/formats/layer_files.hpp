#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

using WriteFile =
    std::function<void(const std::filesystem::path&, const Table&, const Context&, const Notify&)>;

/// Opens an output whose format has a file for each layer, which `write_file` writes whole. The
/// history and inputs tables become CSV files beside the layers. `driver` is the name of the OGR
/// driver if OGR writes the format, and otherwise empty.
std::unique_ptr<Destination> open_layer_files(const Target& target, const Context& context,
                                              WriteFile write_file, const std::string& driver = {});

}  // namespace acetate::io
