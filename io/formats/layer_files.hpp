#pragma once

#include <filesystem>

#include "acetate/io/writing/destination.hpp"

namespace acetate::io {

using WriteFile =
    std::function<void(const std::filesystem::path&, const Table&, const Context&, const Notify&)>;

/// For a format that is written whole, a file for each layer. The history and the inputs table
/// become CSV files beside them. `driver` is GDAL's name for the format, if that writes it.
std::unique_ptr<Destination> open_layer_files(const Target& target, const Context& context,
                                              WriteFile write_file, const std::string& driver = {});

}  // namespace acetate::io
