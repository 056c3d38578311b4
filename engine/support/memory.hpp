#pragma once

// How much memory the process has, and may have.

#include <cstddef>

namespace acetate::detail {

/// What the process holds now.
std::size_t resident_memory();

/// What it could hold in all before the system, its control group or its own limits would stop it.
std::size_t attainable_memory();

/// While it lives, an array that would take the process past `bytes` throws `std::bad_alloc`, which
/// the system would do only by killing it.
class MemoryCeiling {
 public:
  explicit MemoryCeiling(std::size_t bytes);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  /// Whether so many more bytes are allowed by the lowest of the ceilings that there are.
  static bool admits(std::size_t bytes);

 private:
  std::size_t bytes_;
};

}  // namespace acetate::detail
