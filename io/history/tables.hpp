#pragma once

// The tables of an output, as docs/output.md describes them. Each refers to its result.

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/table.hpp"

namespace acetate::io {

/// The version of the three tables' layout, stored in the inputs table.
inline constexpr std::int64_t output_format = 1;

Table history_table(std::string name, std::span<const ResultLayer> results);
Table inputs_table(std::string name, std::span<const LayerInfo> inputs,
                   std::span<const Digest> digests, const Crs& output_crs, const Job& job,
                   std::span<const std::string> further_layers = {});

}  // namespace acetate::io
