#pragma once

// The history and inputs tables of an output, as docs/output.md describes them. The arguments that
// a table is made from must outlive the table.

#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/job.hpp"
#include "acetate/io/model/table.hpp"

namespace acetate::io {

/// The version of the layout of the layer, history and inputs tables. It is stored in the inputs
/// table.
inline constexpr std::int64_t output_format = 1;

Table history_table(std::string name, std::span<const ResultLayer> results);
Table inputs_table(std::string name, std::span<const LayerInfo> inputs,
                   std::span<const Digest> digests, const Crs& output_crs, const Job& job,
                   std::span<const std::string> further_layers = {});

}  // namespace acetate::io
