#pragma once

// The terminal, Ctrl-C and SIGTERM, for a program that runs one job.

#include <functional>

namespace acetate::io {

bool standard_error_is_terminal();

/// From now on the first signal makes `is_interrupted` true, and a second kills the process.
///
/// A job that polls `is_interrupted` stops in good order. If the job has not stopped within three
/// quarters of a second, as when GDAL waits for a lock or a network, its drafts are removed,
/// `before_exit` is called, and the process exits with status 1.
void stop_on_interrupt(std::function<void()> before_exit);

bool is_interrupted();

/// Switches the forced exit off. While a job commits, only the job knows whether it has changed the
/// output, so it must stop by itself.
void never_force_exit();

}  // namespace acetate::io
