#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

std::unique_ptr<Algorithm> open_algorithm(const Job& job, Inputs inputs) {
  constexpr std::array in_order_of_tool = {open_overlay, open_check, open_clean, open_polygonize};
  static_assert(in_order_of_tool.size() == tool_names.size());
  if (job.interpolation) return open_interpolate(job, inputs);
  return in_order_of_tool.at(static_cast<std::size_t>(job.tool))(job, inputs);
}

}  // namespace acetate::io
