#pragma once

#include "acetate/io/pipeline/parts.hpp"

namespace acetate::io {

/// Makes the tables of a job from its parts. A part is loaded and given its attributes when a
/// writer comes to it, and only the latest part stays in memory.
class OutputTables {
 public:
  OutputTables(Plan& plan, Parts& parts, const Context& context);

  /// Returns the tables, with the main layer first. This object must outlive the tables.
  std::vector<Table> make(const Target& target);

  /// Loads a part. Parts must be loaded in order, since the ids of rows run on from part to part.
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
