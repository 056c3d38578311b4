#pragma once

// Runs the engine inside a PostgreSQL backend, under the session's caps on threads and memory.
//
// 1. While the engine runs, the backend's own thread serves the server's interrupts.
// 2. However `compute` ends, the work has ended first.
// 3. However the backend ends, every thread of ours is joined before the process calls `exit`.

#include "server.hpp"

namespace acetate::sql {

/// Runs `work`, on several threads if its input has enough `vertices`. `work` must not call the
/// server. `meanwhile` runs on the backend's own thread, and may call the server.
void compute(
    std::size_t vertices, const std::function<void(const Context&)>& work,
    const std::function<void()>& meanwhile = [] {});

/// Limits the engine to `acetate.max_memory` while this object lives.
class CappedMemory {
 public:
  CappedMemory();
  CappedMemory(const CappedMemory&) = delete;
  CappedMemory& operator=(const CappedMemory&) = delete;
  ~CappedMemory();
};

}  // namespace acetate::sql
