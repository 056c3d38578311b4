#include "acetate/io/pipeline/findings.hpp"

#include "acetate/detail/overlay/faults.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// "3 NOUNs (fids 1, 2, 5)", of those among `features` that are one input's. Empty if none is.
std::string name_some(const Overlay& overlay, Index input, std::span<const Index> features,
                      const char* noun) {
  const detail::FeatureNumbers& numbers = overlay.map.features;
  const Layer& layer = overlay.layers[input];
  Tally own;
  for (const Index feature : numbers.in_layer(features, input))
    own.add(layer.fids[feature - numbers.first_of(input)]);
  return own ? layer.label() + ": " + own.text(noun) : "";
}

/// The features that cleaning has left with nothing.
std::vector<Index> displaced_features(const Overlay& overlay) {
  std::vector<Index> features;
  for (Index f = 0; overlay.options.slivers.clean && f < overlay.areas.of_feature.size(); ++f) {
    if (overlay.areas.of_feature[f] == 0) features.push_back(f);
  }
  return features;
}

void report_features(const Overlay& overlay, const Job& job, Journal& journal) {
  const detail::RoundedArrangement& map = overlay.map;
  const std::vector<Index> displaced = displaced_features(overlay);
  for (Index input = 0; input < overlay.layers.size(); ++input) {
    const auto report = [&](std::span<const Index> features, const char* noun,
                            const char* consequence, bool is_fault) {
      const std::string found = name_some(overlay, input, features, noun);
      if (found.empty()) return;
      if (job.strict && is_fault)
        fail(ErrorCode::input, "{}; repair the layer, or leave out --strict", found);
      journal.notify(found + consequence);
    };
    journal.summary.inputs[input].invalid_features =
        map.features.in_layer(map.invalid_features, input).size();
    if (job.tool != Tool::check)
      report(map.invalid_features, "invalid polygon", ", read by the non-zero winding rule", true);
    const bool are_lines = overlay.dimension_of(input) < 2;
    const char* const why =
        map.options.snaps()
            ? " with nothing left after snapping; a smaller --grid or --tolerance may keep it"
        : are_lines ? " without length"
                    : " without area on the sphere, where an edge from -180 to 180 has no length; "
                      "add vertices along it";
    report(map.vanished_features, are_lines ? "collapsed line" : "collapsed polygon", why,
           !map.options.snaps());
    report(displaced, "feature",
           " left out, being empty or wholly covered by features that have no other ground", false);
  }
}

void report_slivers(const Overlay& overlay, const Job& job, Journal& journal) {
  constexpr std::size_t many = 100;
  const bool is_plain = !overlay.options.slivers && !overlay.map.options.snaps() &&
                        job.tool == Tool::overlay && overlay.map.paths.size() == 0 &&
                        !job.interpolation && !job.dissolve;
  const std::size_t slivers = is_plain ? estimate_slivers(overlay.map) : 0;
  const std::size_t faces = overlay.map.topology.face_count();
  if (slivers < many || slivers < faces / 4) return;
  journal.notify(fmt::format(
      "about {}% of the faces are slivers; --tolerance joins borders that nearly coincide, "
      "--min-area and --min-width merge small faces, and --grid limits precision",
      std::min<std::size_t>(100, (slivers * 10 + faces / 2) / faces * 10)));
}

}  // namespace

void report_overlay(const Overlay& overlay, const Job& job, Journal& journal) {
  Summary& summary = journal.summary;
  summary.vertices = overlay.map.exact.vertices;
  summary.edges = overlay.map.exact.edges;
  summary.faces = overlay.map.exact.faces;
  summary.largest_move = overlay.map.largest_move;
  if (const auto& changes = overlay.absorption) {
    summary.merged_faces = changes->merged_faces;
    summary.filled_gaps = changes->filled_gaps;
    summary.settled_overlaps = changes->settled_overlaps;
  }
  report_features(overlay, job, journal);
  report_slivers(overlay, job, journal);
}

std::vector<Summary::Fault> list_faults(Result& result, const Context& context) {
  detail::Faults faults = find_faults(result.overlay, context);
  result.rows = std::move(faults.rows);
  result.columns = {{"kind"},
                    {"fids"},
                    {"area", ColumnType::real},
                    {"x", ColumnType::real},
                    {"y", ColumnType::real}};
  Cells cells{result.columns.size()};
  std::vector<Summary::Fault> found;
  for (Index row = 0; row < result.rows.size(); ++row) {
    const std::string_view kind = detail::Faults::names.at(faults.kinds[row]);
    Summary::Fault& fault = found.emplace_back(Summary::Fault{
        std::string(kind), {}, result.overlay.size(result.rows, row), faults.places[row]});
    for (const Index feature : result.rows.sources[row])
      fault.fids.push_back(result.fid(0, feature));
    cells.values.insert(cells.values.end(), {kind, result.fid_list(row, 0, cells.text), fault.area,
                                             fault.place.x, fault.place.y});
  }
  result.set_values(std::move(cells));
  return found;
}

}  // namespace acetate::io
