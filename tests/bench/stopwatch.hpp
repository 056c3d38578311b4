#pragma once

#include <chrono>
#include <utility>

#include "acetate/io/formats/registry.hpp"
#include "acetate/io/model/layer.hpp"

namespace acetate::bench {

class Stopwatch {
 public:
  /// The seconds since the last lap.
  double lap() {
    const auto before = std::exchange(last_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(last_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

inline Shapes read_shapes(const char* path) {
  const auto reader = io::open_input(path);
  return reader->read({reader->info().crs}, {}).shapes;
}

}  // namespace acetate::bench
