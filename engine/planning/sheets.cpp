// Dealing boxes into sheets is colouring their intersection graph, which may have a quadratic
// number of edges. So the graph is never built. Each cell of a coarse grid keeps, as bits, the
// sheets that have a box on it, and a box goes to the first sheet that is free on all its cells.
// That is the greedy first-fit colouring. It takes time in the cells under the boxes, times a word
// for every 64 sheets, and gives not many more sheets than the boxes lie deep.

#include "acetate/detail/planning/sheets.hpp"

#include <bit>

#include "acetate/detail/planning/cell_grid.hpp"

namespace acetate::detail {

Lists<Index> deal_into_sheets(std::span<const Bounds> boxes) {
  // The finest grid on which a box has only a few cells, on average.
  std::size_t lines = std::min<std::size_t>(2 * boxes.size() + 1, 256);
  CellGrid grid = CellGrid::over(boxes, lines);
  const auto mean_cells = [&] {
    const std::size_t step = boxes.size() / 256 + 1;
    std::size_t cells = 0;
    for (std::size_t i = 0; i < boxes.size(); i += step) cells += grid.cells_of(boxes[i]).size();
    return cells * step / (boxes.size() + 1);
  };
  while (mean_cells() > 32) grid = CellGrid::over(boxes, lines /= 2);

  std::vector<std::vector<std::uint64_t>> taken;  // For each 64 sheets, a word for each cell.
  std::vector<Index> sheet_of(boxes.size());
  Index count = 0;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const CellRange cells = grid.cells_of(boxes[i]);
    const auto for_each_cell = [&](std::vector<std::uint64_t>& words, auto visit) {
      for (Index row = cells.south; row <= cells.north; ++row) {
        for (Index column = cells.west; column <= cells.east; ++column)
          visit(words[std::size_t{row} * grid.x.size() + column]);
      }
    };
    for (Index word = 0;; ++word) {
      if (word == taken.size()) taken.emplace_back(grid.all().size());
      std::uint64_t used = 0;
      for_each_cell(taken[word], [&](std::uint64_t bits) { used |= bits; });
      if (~used == 0) continue;
      const int bit = std::countr_one(used);
      for_each_cell(taken[word], [&](std::uint64_t& bits) { bits |= std::uint64_t{1} << bit; });
      sheet_of[i] = 64 * word + static_cast<Index>(bit);
      count = std::max(count, sheet_of[i] + 1);
      break;
    }
  }
  return group<Index>(count, [&](auto emit) {
    for (Index i = 0; i < boxes.size(); ++i) emit(sheet_of[i], i);
  });
}

bool sheets_pay(std::span<const Bounds> boxes, std::span<const Underlay> underlays,
                std::size_t vertices) {
  if (underlays.empty()) return true;
  const std::size_t sheets = deal_into_sheets(boxes).size();
  const BoxTree tree(boxes);
  const auto count_meeting = [&](const Bounds& own) {
    std::size_t count = 0;
    tree.search([&](const Bounds& box) { return box.meets(own); },
                [&](Index i) { count += boxes[i].meets(own) ? 1 : 0; });
    return count;
  };
  std::size_t repeated = 0;
  for (const Underlay& underlay : underlays)
    repeated += underlay.vertices * std::min(sheets, count_meeting(underlay.box));
  // Two rings that meet give about two faces. A face's label names about half as many features as
  // there are sheets, and each name costs a fifth of what a vertex does.
  const std::size_t step = boxes.size() / 256 + 1;
  std::size_t faces = 0;
  for (std::size_t i = 0; i < boxes.size(); i += step) faces += step * count_meeting(boxes[i]);
  return repeated <= 4 * vertices + faces * (1 + sheets / 10);
}

}  // namespace acetate::detail
