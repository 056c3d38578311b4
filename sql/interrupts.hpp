#pragma once

// Serves the server's interrupts while C++ frames are on the stack.

#include "server.hpp"

namespace acetate::sql {

/// Takes the place of `CHECK_FOR_INTERRUPTS`, on the backend's own thread.
///
/// 1. A cancel or a timeout is thrown as a `ServerError`.
/// 2. An interrupt that ends the session stays pending and is thrown as `SessionEnding`, because
///    the server would exit on the spot, without unwinding our frames.
/// 3. Any other interrupt, such as a barrier for which DROP DATABASE waits, is served.
void serve_interrupts();

}  // namespace acetate::sql
