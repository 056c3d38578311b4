#include "acetate/engine/result/drawer.hpp"

namespace acetate::detail {

std::vector<std::string> draw_rows(const Outcome& outcome, const Rows& rows, Index begin, Index end,
                                   GeometryType (*type_of)(const Outline&),
                                   const Context& context) {
  std::vector<std::string> wkb(end - begin);
  PerWorker<Drawer> drawers;
  const auto draw = [&](Index i) {
    context.check();
    const Outline& outline = drawers.local(outcome).draw(rows, begin + i);
    append_wkb(wkb[i], outline, type_of(outline));
  };
  parallel_for(wkb.size(), draw, 256);
  return wkb;
}

}  // namespace acetate::detail
