#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "acetate/engine/error.hpp"

namespace acetate {

/// Lets the caller watch and stop a long computation. No member changes any result.
///
/// The callbacks may be called from several threads at once. Work runs in the caller's oneTBB
/// arena, which is therefore the way to limit its threads.
struct Context {
  /// Told the name of the current stage and the fraction of it that is done.
  std::function<void(std::string_view stage, double fraction)> progress{};

  /// Polled often. Once it returns true the computation throws `ErrorCode::cancelled`.
  std::function<bool()> cancelled{};

  /// How many slabs a sweep is cut into. Zero lets the sweep choose.
  std::size_t slabs = 0;

  void check() const {
    if (cancelled && cancelled()) throw Error(ErrorCode::cancelled, "cancelled");
  }

  void report(std::string_view stage, double fraction) const {
    check();
    if (progress) progress(stage, fraction);
  }
};

}  // namespace acetate
