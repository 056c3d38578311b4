#include "acetate/io/system/socket.hpp"

#include <poll.h>

namespace acetate::io {

void wait_for_socket(int socket, bool for_writing, std::chrono::milliseconds most) {
  pollfd watched{socket, static_cast<short>(for_writing ? POLLIN | POLLOUT : POLLIN), 0};
  poll(&watched, 1, static_cast<int>(most.count()));
}

}  // namespace acetate::io
