#pragma once

#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/model/target.hpp"

namespace acetate::io {

/// A claim on the output. Nothing there changes before `commit`.
class Destination : public Interface {
 public:
  /// Writes a draft of the result. The first table is the main one, and the names of
  /// the others start with its name.
  virtual void write(std::span<const Table> tables, const Notify& notify) = 0;

  /// Checks a draft that is a file, given its main table in the form that `open_input` takes.
  using Verifier = std::function<void(const std::string& draft)>;
  virtual void verify(const Verifier& from_file, bool on_sphere) = 0;

  virtual void commit() = 0;
};

}  // namespace acetate::io
