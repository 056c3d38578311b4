#include "report.hpp"

#include <algorithm>

#include "acetate/io/text/text.hpp"

namespace acetate::cli {
namespace {

void add_origins(const std::vector<Origin>& origins, std::size_t depth,
                 std::vector<std::string>& out) {
  for (const Origin& o : origins) {
    out.push_back(fmt::format(
        "{:{}}input {}, {} (layer {}), fid {}: {} {:.10g}, {:.4g}% of that feature{}", "",
        2 * depth, o.input, o.source, o.layer, o.fid, o.length > 0 ? "length" : "area",
        o.length > 0 ? o.length : o.area, 100 * o.share, o.absorbed ? ", absorbed" : ""));
    add_origins(o.origins, depth + 1, out);
  }
}

}  // namespace

std::string one_line(const Summary& summary) {
  std::size_t features = 0;
  for (const Summary::Input& input : summary.inputs) features += input.features;
  double seconds = 0;
  for (const Summary::Stage& stage : summary.stages) seconds += stage.seconds;
  std::string line =
      fmt::format("wrote {} from {} to {} (layer {}) in {:.2f} s", io::counted(summary.rows, "row"),
                  io::counted(features, "feature"), summary.output, summary.layer, seconds);
  for (const auto& [layer, rows] : summary.further_layers)
    line += fmt::format("; {} in {}", io::counted(rows, "row"), layer);
  const auto add_count = [&](std::size_t count, const char* verb, const char* noun) {
    if (count > 0) line += fmt::format("; {} {}", verb, io::counted(count, noun));
  };
  add_count(summary.merged_faces, "merged", "face");
  add_count(summary.filled_gaps, "filled", "gap");
  add_count(summary.settled_overlaps, "settled", "overlap");
  if (summary.largest_move > 0) line += fmt::format("; largest move {:.3g}", summary.largest_move);
  for (const auto& [column, total, outside] : summary.totals) {
    line +=
        fmt::format("; {}: {:.10g} of {:.10g} fell outside all targets", column, outside, total);
  }
  return line;
}

std::string one_line(const Summary::Fault& fault) {
  std::vector<std::string> fids;
  for (const std::int64_t fid : fault.fids) fids.push_back(std::to_string(fid));
  return fmt::format("{} at {},{}: {} {}; area {:.6g}", fault.kind, fault.place.x, fault.place.y,
                     fids.size() == 1 ? "fid" : "fids", io::listed(fids, 20), fault.area);
}

std::string verdict(const Summary& summary) {
  const auto count = [&](std::string_view kind, const char* noun) {
    return io::counted(
        static_cast<std::size_t>(std::ranges::count(summary.faults, kind, &Summary::Fault::kind)),
        noun);
  };
  const std::string& source = summary.inputs.front().source;
  if (summary.faults.empty()) return source + " is a clean coverage";
  return fmt::format("{} has {}, {} and {}; 'acetate clean' mends them", source,
                     count("overlap", "overlap"), count("gap", "gap"),
                     count("invalid", "invalid feature"));
}

std::vector<std::string> lines(const Explanation& explanation) {
  std::vector<std::string> out;
  for (const auto& [face_id, origins] : explanation.faces) {
    out.push_back(fmt::format("face {}", face_id));
    add_origins(origins, 1, out);
  }
  if (out.empty()) out.emplace_back("no face");
  return out;
}

std::string printable(std::string_view line) {
  std::string shown(line);
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return shown;
}

}  // namespace acetate::cli
