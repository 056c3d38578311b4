#pragma once

#include "acetate/engine/result/outcome.hpp"
#include "acetate/engine/rounding/tracer.hpp"

namespace acetate::detail {

/// Gives rows their geometry. Each thread needs its own.
class Drawer {
 public:
  explicit Drawer(const Outcome& outcome) : tracer_(outcome.map) {}

  /// The result lasts until the next call.
  const Outline& draw(const Rows& rows, Index row) { return tracer_.trace(rows.cells[row]); }

 private:
  Tracer tracer_;
};

/// The WKB of the rows from `begin` to `end`, made on all threads. Each has the type that `type_of`
/// gives it.
std::vector<std::string> draw_rows(const Outcome& outcome, const Rows& rows, Index begin, Index end,
                                   GeometryType (*type_of)(const Outline&), const Context& context);

}  // namespace acetate::detail
