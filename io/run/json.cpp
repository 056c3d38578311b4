#include "acetate/io/run/json.hpp"

#include <nlohmann/json.hpp>

namespace acetate {
namespace {

using Json = nlohmann::ordered_json;

/// File names need not be UTF-8.
std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string io::options_json(const Job& job, RowMode mode) {
  Json options = {{"rows", name(mode)}};
  if (!job.crs.empty()) options["crs"] = job.crs;
  if (job.sphere) options["sphere"] = true;
  if (job.oriented) options["oriented"] = true;
  if (!job.densify.empty()) options["densify"] = job.densify;
  if (!job.history) options["history"] = false;
  if (job.strict) options["strict"] = true;
  return dump(options, -1);
}

std::string to_json(const Summary& summary) {
  Json inputs = Json::array();
  for (const Summary::Input& input : summary.inputs) {
    inputs.push_back({{"source", input.source},
                      {"layer", input.layer},
                      {"crs", input.crs},
                      {"features", input.features},
                      {"vertices", input.vertices},
                      {"invalid_features", input.invalid_features}});
  }
  Json seconds = Json::object();
  double total = 0;
  for (const auto& [stage, spent] : summary.stages) {
    seconds[stage] = spent;
    total += spent;
  }
  seconds["total"] = total;
  return dump(
      {{"version", version()},
       {"inputs", inputs},
       {"output", summary.output},
       {"layer", summary.layer},
       {"crs", summary.crs},
       {"rows", summary.rows},
       {"history_rows", summary.history_rows},
       {"arrangement",
        {{"vertices", summary.vertices}, {"edges", summary.edges}, {"faces", summary.faces}}},
       {"notices", summary.notices},
       {"seconds", seconds}},
      2);
}

}  // namespace acetate
