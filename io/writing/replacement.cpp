#include "acetate/io/writing/replacement.hpp"

#include <algorithm>

#include "acetate/io/model/further_layers.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// Whether these are the columns of a history table or an inputs table.
bool are_our_columns(const std::vector<std::string>& columns) {
  const auto has = [&](const char* name) { return std::ranges::count(columns, name) > 0; };
  return has("input") && (has("source_fid") || has("fingerprint"));
}

}  // namespace

std::vector<std::string> tables_to_replace(const Target& target, const Catalog& catalog,
                                           std::span<const Table> tables) {
  const std::string output = without_secrets(target.output);
  std::vector<std::string> replaced;
  for (const std::string suffix : {"", "_history", "_inputs"}) {
    const std::string name = catalog.find(suffix);
    if (name.empty()) continue;
    if (!suffix.empty() && !are_our_columns(catalog.columns(name))) {
      fail(ErrorCode::output, "{}: the table '{}' is not Acetate's; choose another --layer", output,
           name);
    }
    if (!target.overwrite) {
      fail(ErrorCode::output,
           "{}: '{}' already exists; add --overwrite to replace it, or choose another name", output,
           name);
    }
    replaced.push_back(name);
    if (suffix != "_inputs") continue;
    for (const std::string& further_layer : further_layers_in(catalog.options(name))) {
      if (const std::string layer = catalog.find(further_layer); !layer.empty())
        replaced.push_back(layer);
    }
  }
  for (const Table& table : tables) {
    const std::string name = catalog.find(table.name.substr(target.layer.size()));
    if (name.empty() || std::ranges::count(replaced, name) > 0) continue;
    fail(ErrorCode::output,
         "{}: the result has a further layer, '{}', and that name is taken; choose another output",
         output, table.name);
  }
  return replaced;
}

}  // namespace acetate::io
