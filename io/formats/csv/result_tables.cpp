#include "acetate/io/formats/csv/result_tables.hpp"

#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/model/further_layers.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

std::string inputs_table_value(const fs::path& inputs_table, const char* column) {
  if (!fs::is_regular_file(inputs_table)) return {};
  const GdalScope gdal;
  const Dataset csv = open_dataset("CSV:" + inputs_table.string());
  const std::vector<OGRLayerH> layers = layers_of(csv);
  return layers.empty() ? "" : unescape_formula(text_in(first_feature(layers[0]), column));
}

std::optional<std::string> csv_tables_prefix(const fs::path& result) {
  constexpr std::string_view ending = "_inputs.csv";
  std::error_code unreadable;
  const fs::path file = fs::canonical(result, unreadable);
  if (unreadable) return std::nullopt;
  std::optional<std::string> found;
  fs::file_time_type latest = fs::file_time_type::min();
  for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), unreadable)) {
    const std::string path = entry.path();
    if (path.ends_with(ending) && inputs_table_value(path, "output") == file.filename() &&
        entry.last_write_time() > latest) {
      found = path.substr(0, path.size() - ending.size());
      latest = entry.last_write_time();
    }
  }
  // Files that were renamed together no longer name each other.
  std::string by_name = fs::path(file).replace_extension();
  const std::string owner = inputs_table_value(by_name + std::string(ending), "output");
  if (!found && !owner.empty() && !fs::exists(file.parent_path() / owner)) return by_name;
  for (const std::string_view suffix : further_layer_suffixes) {
    if (!found && by_name.ends_with(suffix))
      found = csv_tables_prefix(by_name.substr(0, by_name.size() - suffix.size()) +
                                file.extension().string());
  }
  return found;
}

}  // namespace acetate::io
