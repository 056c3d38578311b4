#pragma once

// The terminal, Ctrl-C and SIGTERM, for a program that runs one job.

#include <functional>

namespace acetate::io {

bool standard_error_is_terminal();

/// From now on the first signal makes `is_interrupted` true, and a second kills the process.
///
/// A job that polls for this stops in good order. If it has not within three quarters of a second,
/// as when GDAL waits for a lock or a network, its drafts are removed, `last_words` is called, and
/// the process exits with status 1.
void stop_on_interrupt(std::function<void()> before_exit);

bool is_interrupted();

/// From now on the job must stop by itself, since it alone knows whether it has changed the output.
void never_force_exit();

}  // namespace acetate::io
