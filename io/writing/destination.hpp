#pragma once

#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/model/target.hpp"

namespace acetate::io {

/// An output that is reserved for one result. Nothing at the output changes before `commit`.
class Destination : public Interface {
 public:
  /// Writes a draft of the result. The first table is the main table, and the names of the other
  /// tables start with its name.
  virtual void write(std::span<const Table> tables, const Notify& notify) = 0;

  /// `verify` checks the draft. If the draft is a file, `verify` calls a `Verifier` with the
  /// locator of the main table, in the form that `open_input` takes.
  using Verifier = std::function<void(const std::string& draft)>;
  virtual void verify(const Verifier& from_file, bool on_sphere) = 0;

  virtual void commit() = 0;
};

}  // namespace acetate::io
