#include "acetate/io/rules/result.hpp"

#include "acetate/io/data/text.hpp"

namespace acetate::io {

std::string_view Result::fid_list(Index row, Index input, TextPool& pool) const {
  std::vector<std::string> fids;
  for (const Index feature : sources(row, input))
    fids.push_back(std::to_string(fid(input, feature)));
  return pool.keep(std::string_view("[" + listed(fids) + "]"));
}

void Result::set_values(Cells values) {
  append_values = [all = std::make_shared<Cells>(std::move(values))](Index row, Cells& cells) {
    cells.values.insert(cells.values.end(), all->row(row).begin(), all->row(row).end());
  };
}

}  // namespace acetate::io
