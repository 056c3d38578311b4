#pragma once

#include "acetate/io/pipeline/parts.hpp"

namespace acetate::io {

/// Makes the tables of a job from its parts. A part is loaded and given its attributes when a writer
/// comes to it, and only the last one is kept.
class OutputTables {
 public:
  OutputTables(Plan& plan, Parts& parts, const Context& context);

  /// The main layer first. The tables refer to this object.
  std::vector<Table> make(const Target& target);

  /// Parts must be asked for in order, since the ids of their rows run on.
  std::shared_ptr<const Part> part(std::size_t number);

 private:
  Table over_all_parts(const std::function<Table(const Part&)>& table_of);

  Plan& plan_;
  Parts& parts_;
  const Context& context_;
  std::shared_ptr<Part> loaded_;
  std::size_t loaded_number_ = 0;
  std::int64_t next_id_ = 1;
};

}  // namespace acetate::io
