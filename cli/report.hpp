#pragma once

// Outcomes as people read them.

#include "acetate/io/explain.hpp"
#include "acetate/io/job.hpp"

namespace acetate::cli {

std::string one_line(const Summary& summary);
std::string one_line(const Summary::Fault& fault);

/// Whether a checked layer is clean, or how many faults of each kind it has.
std::string verdict(const Summary& summary);

/// A line for each face, and below it an indented one for each origin.
std::vector<std::string> lines(const Explanation& explanation);

/// With `?` for control characters, which data could use to command the terminal.
std::string printable(std::string_view line);

}  // namespace acetate::cli
