#include "acetate/io/model/further_layers.hpp"

#include <nlohmann/json.hpp>

namespace acetate::io {

std::vector<std::string> further_layers_in(const std::string& options) {
  using Json = nlohmann::json;
  const Json parsed = Json::parse(options, nullptr, false);
  const Json given = parsed.is_object() ? parsed.value("layers", Json::array()) : Json::array();
  std::vector<std::string> suffixes;
  for (const std::string_view suffix : further_layer_suffixes) {
    if (std::find(given.begin(), given.end(), Json(suffix)) != given.end())
      suffixes.emplace_back(suffix);
  }
  return suffixes;
}

}  // namespace acetate::io
