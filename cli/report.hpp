#pragma once

// These functions turn the results of a run into text for people to read.

#include "acetate/io/explain.hpp"
#include "acetate/io/job.hpp"

namespace acetate::cli {

/// Returns the line that ends a run, which says what was written and how long that took.
std::string one_line(const Summary& summary);

/// Returns the line that `acetate check` prints for an overlap, a gap or an invalid feature.
std::string one_line(const Summary::Fault& fault);

/// Says whether a checked layer is clean, or how many faults of each kind it has.
std::string verdict(const Summary& summary);

/// Returns a line for each face, followed by an indented line for each of its source features.
std::vector<std::string> lines(const Explanation& explanation);

/// Replaces each control character with `?`, so that text from a file cannot command the terminal.
std::string printable(std::string_view line);

}  // namespace acetate::cli
