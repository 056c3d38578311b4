#include "acetate/io/tools/overlay.hpp"

#include "acetate/detail/overlay/faults.hpp"
#include "acetate/io/attributes/sides.hpp"

namespace acetate::io {

namespace {

/// Suggests the options against slivers if a plain overlay of polygons is full of slivers.
void note_slivers(const Overlay& overlay, const Job& job, Reporter& reporter) {
  constexpr std::size_t many = 100;
  const bool is_plain = !overlay.options.slivers && !overlay.options.polygonize &&
                        !overlay.map.options.snaps() && overlay.map.paths.size() == 0 &&
                        !job.dissolve && overlay.plan.sheets == 0;
  const std::size_t slivers = is_plain ? estimate_slivers(overlay.map) : 0;
  const std::size_t faces = overlay.map.topology.face_count();
  if (slivers < many || slivers < faces / 4) return;
  reporter.notify(fmt::format(
      "about {}% of the faces are slivers; --tolerance joins borders that nearly coincide, "
      "--min-area and --min-width merge small faces, and --grid limits precision",
      std::min<std::size_t>(100, (slivers * 10 + faces / 2) / faces * 10)));
}

}  // namespace

void OverlayAlgorithm::configure(detail::OverlayOptions& options) const {
  // Borders name the edges' sources, and --strict must see every feature.
  const bool joins_rows = job_.dissolve && !attributes_.knows_groups();
  options.planning = {
      .may_cull = !job_.strict,
      .may_unite = !job_.borders,
      .first_dealt_layer = job_.strict || job_.borders || joins_rows ? no_index : 0};
}

void OverlayAlgorithm::select_rows(Part& part, Reporter& reporter) {
  const Overlay& overlay = part.overlay;
  note_slivers(overlay, job_, reporter);
  for (detail::Rows& rows : overlay.select(reporter.monitor))
    part.results.push_back({overlay, std::move(rows), job_.row_mode() == RowMode::faces});
  if (part.results.front().rows.size() == 0 && overlay.map.paths.size() > 0 && !job_.contacts &&
      (job_.operation == Operation::intersection || job_.operation == Operation::clip))
    reporter.notify(
        "the result is empty; --contacts also keeps where features only touch or cross");
}

void OverlayAlgorithm::add_attributes(Part& part, const Context& context) const {
  for (ResultLayer& result : part.results) {
    attributes_.apply(result, context);
    add_side_columns(result);
  }
  if (!job_.borders) return;
  if (part.results.front().rows.dimension != 2)
    fail(ErrorCode::usage, "--borders is for a result that has polygons");
  part.borders.emplace(borders_of(part.results.front(), context));
}

std::unique_ptr<Algorithm> open_overlay(const Job& job, Inputs inputs) {
  return std::make_unique<OverlayAlgorithm>(job, inputs);
}

}  // namespace acetate::io
