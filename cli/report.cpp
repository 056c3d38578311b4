#include "report.hpp"

#include <algorithm>

#include "acetate/io/data/text.hpp"

namespace acetate::cli {
namespace {

void add_origins(const std::vector<Origin>& origins, std::size_t depth,
                 std::vector<std::string>& out) {
  for (const Origin& o : origins) {
    out.push_back(
        fmt::format("{:{}}input {}, {} (layer {}), fid {}: area {:.10g}, {:.4g}% of that feature",
                    "", 2 * depth, o.input, o.source, o.layer, o.fid, o.area, 100 * o.share));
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
  for (const auto& [column, total, outside] : summary.totals) {
    line +=
        fmt::format("; {}: {:.10g} of {:.10g} fell outside all targets", column, outside, total);
  }
  return line;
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
