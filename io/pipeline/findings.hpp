#pragma once

// What an overlay has found out about its inputs, as the user is told it.

#include "acetate/io/attributes/result.hpp"
#include "acetate/io/model/journal.hpp"

namespace acetate::io {

/// Counts, and notices of invalid features, lost features and slivers. With `--strict` it throws.
void report_overlay(const Overlay& overlay, const Job& job, Journal& journal);

/// Gives `result` a row for each fault of a coverage, and returns the same faults.
std::vector<Summary::Fault> list_faults(Result& result, const Context& context);

}  // namespace acetate::io
