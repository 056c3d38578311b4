#pragma once

#include "acetate/io/write/table.hpp"

namespace acetate::io {

using Notify = std::function<void(const std::string&)>;

/// Where a result is to go.
struct Target {
  std::string output;
  std::string layer;
  bool overwrite = false;
  bool has_geometry = true;
  bool has_arcs = false;
  bool is_verified = false;  ///< Whether `Destination::verify` will be called.

  [[nodiscard]] std::string history() const { return layer + "_history"; }
  [[nodiscard]] std::string inputs() const { return layer + "_inputs"; }
};

/// A claim on the output. Nothing there changes before `commit`.
class Destination {
 public:
  Destination() = default;
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  virtual ~Destination() = default;

  /// Writes a draft of the result. The first table is the main one, and the names of
  /// the others start with its name.
  virtual void write(std::span<const Table> tables, const Notify& notify) = 0;

  /// Checks a draft that is a file, given its main table in the form that `open_input` takes.
  using Verifier = std::function<void(const std::string& draft)>;
  virtual void verify(const Verifier& from_file, bool on_sphere) = 0;

  virtual void commit() = 0;
};

/// Chooses the format by the output's extension. Fails now if the result could not be put there.
/// The context, which must outlive the destination, can cancel any wait for another program.
std::unique_ptr<Destination> open_destination(const Target& target, const Context& context);

}  // namespace acetate::io
