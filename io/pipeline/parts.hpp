#pragma once

#include "acetate/io/pipeline/plan.hpp"

namespace acetate::io {

/// A job is a list of parts. An ordinary job has one part, in memory, and a large job has many, on
/// disk. The pipeline calls `read`, then `overlay`, and then `load` for each part as often as
/// needed.
class Parts : public Interface {
 public:
  virtual void read() = 0;
  virtual void overlay() = 0;

  [[nodiscard]] virtual std::size_t size() const = 0;

  /// Returns a part with its rows, but without attributes. If there is only one part, it may be
  /// loaded only once.
  virtual std::shared_ptr<Part> load(std::size_t number) = 0;

  /// Says that no later run will want to resume this one.
  virtual void discard() {}
};

std::unique_ptr<Parts> part_in_memory(Plan& plan, Reporter& reporter);

/// Makes the parts small enough for the process to stay under `ceiling` bytes. A part that does not
/// fit after all is halved, at most `halvings` times.
std::unique_ptr<Parts> parts_on_disk(Plan& plan, Reporter& reporter, std::size_t ceiling,
                                     int halvings);

/// A part with less memory than this would spend most of its time on the features that cross its
/// sides.
inline constexpr std::size_t min_part_memory = std::size_t{64} << 20;

}  // namespace acetate::io
