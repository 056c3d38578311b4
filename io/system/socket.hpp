#pragma once

#include <chrono>

namespace acetate::io {

/// Waits until a socket has data, or has room if `for_writing`, or the time is up.
void wait_for_socket(int socket, bool for_writing, std::chrono::milliseconds most);

}  // namespace acetate::io
