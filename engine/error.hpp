#pragma once

#include <stdexcept>
#include <string>

namespace acetate {

/// What went wrong, for programs that react to failures.
enum class ErrorCode {
  usage,      ///< The request contradicts itself or names something that does not exist.
  input,      ///< The data cannot be read or has no meaning.
  output,     ///< The result cannot be written.
  limit,      ///< The job is larger than Acetate can represent.
  cancelled,  ///< The caller asked for the work to stop.
  internal,   ///< Acetate caught itself breaking a promise.
};

/// The one exception Acetate throws. Its message is a single line, fit to show to a user.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] ErrorCode code() const { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace acetate
