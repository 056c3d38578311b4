#include "acetate/io/tools/overlay_notices.hpp"

#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

void report_features(const Overlay& overlay, const Algorithm& algorithm, bool is_strict,
                     Reporter& reporter) {
  const detail::RoundedArrangement& map = overlay.map;
  for (Index input = 0; input < overlay.layers.size(); ++input) {
    const auto report = [&](std::span<const Index> features, const char* noun,
                            const char* consequence, bool is_fault) {
      const std::string found = name_features(overlay, input, features, noun);
      if (found.empty()) return;
      if (is_strict && is_fault)
        fail(ErrorCode::input, "{}; repair the layer, or leave out --strict", found);
      reporter.notify(found + consequence);
    };
    reporter.summary.inputs[input].invalid_features =
        map.features.in_layer(map.invalid_features, input).size();
    if (!algorithm.reports_invalid_features)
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
  }
}

}  // namespace

void report_overlay(const Overlay& overlay, const Algorithm& algorithm, bool is_strict,
                    Reporter& reporter) {
  Summary& summary = reporter.summary;
  summary.vertices = overlay.map.exact.vertices;
  summary.edges = overlay.map.exact.edges;
  summary.faces = overlay.map.exact.faces;
  summary.plan.culled_features = overlay.plan.culled_features;
  summary.plan.united_features = overlay.plan.united_features;
  summary.plan.sheets = overlay.plan.sheets;
  summary.largest_move = overlay.map.largest_move;
  if (const auto& changes = overlay.absorption) {
    summary.merged_faces = changes->merged_faces;
    summary.filled_gaps = changes->filled_gaps;
    summary.settled_overlaps = changes->settled_overlaps;
  }
  report_features(overlay, algorithm, is_strict, reporter);
}

std::string name_features(const Overlay& overlay, Index input, std::span<const Index> features,
                          const char* noun) {
  const detail::FeatureNumbers& numbers = overlay.map.features;
  const Layer& layer = overlay.layers[input];
  FeatureCounter own;
  for (const Index feature : numbers.in_layer(features, input))
    own.add(layer.fids[feature - numbers.first_of(input)]);
  return own ? layer.label() + ": " + own.text(noun) : "";
}

}  // namespace acetate::io
