#include "acetate/io/history/json.hpp"

#include <nlohmann/json.hpp>

#include "acetate/io/explain.hpp"

namespace acetate {
namespace {

using Json = nlohmann::ordered_json;

/// Replaces invalid UTF-8 instead of throwing, since file names need not be UTF-8.
std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json to_json(const std::vector<Origin>& origins) {
  Json list = Json::array();
  for (const Origin& o : origins) {
    list.push_back({{"input", o.input},
                    {"source", o.source},
                    {"layer", o.layer},
                    {"fid", o.fid},
                    {"area", o.area},
                    {"length", o.length},
                    {"share", o.share},
                    {"absorbed", o.absorbed},
                    {"origins", to_json(o.origins)}});
  }
  return list;
}

}  // namespace

std::string to_json(const Explanation& explanation) {
  Json faces = Json::array();
  for (const auto& [face_id, origins] : explanation.faces) {
    faces.push_back({{"face_id", face_id}, {"origins", to_json(origins)}});
  }
  return dump({{"faces", faces}, {"notices", explanation.notices}}, 2);
}

std::string io::options_json(const Job& job, std::span<const std::string> further_layers) {
  Json options = Json::object();
  const auto add = [&](const char* key, const auto& value) {
    if (!value.empty()) options[key] = value;
  };
  if (job.interpolation) {
    add("extensive", job.interpolation->extensive);
    add("intensive", job.interpolation->intensive);
    add("categorical", job.interpolation->categorical);
    options["divide_by"] = job.interpolation->by_covered_part ? "covered" : "whole";
  } else {
    options["rows"] = name(job.row_mode());
  }
  add("fields", job.fields);
  add("where", job.where);
  add("columns", job.columns);
  add("prefixes", job.prefixes);
  add("merges", job.merges);
  if (job.dissolve) options["dissolve"] = *job.dissolve;
  add("crs", job.crs);
  add("input_crs", job.input_crs);
  add("encodings", job.encodings);
  if (job.sphere) options["sphere"] = true;
  if (job.oriented) options["oriented"] = true;
  add("densify", job.densify);
  add("grid", job.grid);
  add("tolerance", job.tolerance);
  add("min_area", job.min_area);
  add("min_width", job.min_width);
  if (job.fill_gaps) options["fill_gaps"] = true;
  add("max_gap", job.max_gap);
  if (job.contacts) options["contacts"] = true;
  if (job.arcs) options["arcs"] = true;
  add("layers", std::vector(further_layers.begin(), further_layers.end()));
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
  Json totals = Json::object();
  for (const auto& [column, total, outside] : summary.totals)
    totals[column] = {{"total", total}, {"outside", outside}};
  Json further = Json::object();
  for (const auto& [layer, rows] : summary.further_layers) further[layer] = rows;
  Json faults = Json::array();
  for (const auto& [kind, fids, area, place] : summary.faults)
    faults.push_back(
        {{"kind", kind}, {"fids", fids}, {"area", area}, {"x", place.x}, {"y", place.y}});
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
       {"further_layers", further},
       {"history_rows", summary.history_rows},
       {"arrangement",
        {{"vertices", summary.vertices}, {"edges", summary.edges}, {"faces", summary.faces}}},
       {"parts",
        {{"count", summary.parts.count},
         {"resumed", summary.parts.resumed},
         {"spilled_bytes", summary.parts.spilled_bytes},
         {"result_bytes", summary.parts.result_bytes},
         {"crossing_bytes", summary.parts.crossing_bytes}}},
       {"plan",
        {{"inputs_read_by_index", summary.plan.inputs_read_by_index},
         {"culled_features", summary.plan.culled_features},
         {"united_features", summary.plan.united_features},
         {"sheets", summary.plan.sheets}}},
       {"merged_faces", summary.merged_faces},
       {"filled_gaps", summary.filled_gaps},
       {"settled_overlaps", summary.settled_overlaps},
       {"largest_move", summary.largest_move},
       {"faults", faults},
       {"totals", totals},
       {"notices", summary.notices},
       {"seconds", seconds}},
      2);
}

}  // namespace acetate
