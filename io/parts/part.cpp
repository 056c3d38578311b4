// Overlays one part of a job that is larger than memory. A part is a vertical strip of the map. It
// reads from the spill files only the features that meet its halo, which is the strip and the
// surroundings of the segments that stick out of the strip, and runs an ordinary overlay on them.
// So the cost depends on the strip and its halo, and not on the whole job. engine/parts/halo.hpp
// says why the edges that the strip owns come out exactly as in a whole run.
//
// Rows that are complete within the strip are stored as WKB. For the other rows, the strip stores
// the border edges that it owns, for join.cpp. A strip that runs out of memory is halved.

#include "acetate/io/parts/part.hpp"

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/parts/seams.hpp"
#include "acetate/io/attributes/result_layer.hpp"
#include "acetate/io/parts/plan.hpp"

namespace acetate::io {
namespace {

using detail::Core;
using detail::Halo;

/// The features that the overlay of a strip needs, in order of key.
struct StripInput {
  std::vector<Shapes> layers;
  std::vector<StoredFeature> features;
  std::vector<Bounds> feature_bounds;
  std::vector<double> reference_ys;
  std::string values;

  void append(StripInput more) {
    layers.push_back(std::move(more.layers.front()));
    features.insert(features.end(), more.features.begin(), more.features.end());
    feature_bounds.insert(feature_bounds.end(), more.feature_bounds.begin(),
                          more.feature_bounds.end());
    reference_ys.insert(reference_ys.end(), more.reference_ys.begin(), more.reference_ys.end());
    values += more.values;
  }
};

/// Whether a strip has the west end of a feature. Only that strip reads the feature untrimmed, and
/// so only that strip can tell whether the feature is valid.
bool owns_feature(Core core, const Bounds& bounds) { return core.owns(bounds.low[0]); }

/// Returns the rings of a feature, packed, without most of their vertices outside the halo.
std::string trimmed_rings(const SpilledFeature& feature, const Halo& halo) {
  std::string rings;
  feature.for_each_ring([&](std::span<const XY> ring, Role role) {
    const std::vector<XY> kept = halo.trimmed(ring);
    if (kept.empty() && role != Role::shell) return;
    pack(rings, role);
    pack(rings, kept);
  });
  return rings;
}

StripInput read_strip_input(const SpillReader& spill, Core core, const Halo& halo, bool oriented) {
  detail::Array<char> bytes;
  std::vector<std::pair<FeatureKey, std::size_t>> places;
  std::string record;
  spill.search([&](const Bounds& box) { return halo.meets(box); },
               [&](SpilledFeature feature) {
                 std::string rings;
                 if (!owns_feature(core, feature.bounds))
                   feature.rings = rings = trimmed_rings(feature, halo);
                 record.clear();
                 pack(record, feature);
                 places.emplace_back(feature.key, bytes.size());
                 bytes.resize(bytes.size() + record.size());
                 record.copy(&bytes[places.back().second], record.size());
               });
  std::ranges::sort(places);
  StripInput strip_input;
  Shapes& shapes = strip_input.layers.emplace_back();
  shapes.oriented = oriented;
  for (const auto& [key, place] : places) {
    const auto feature = unpacked<SpilledFeature>({&bytes[place], bytes.size() - place});
    shapes.add_feature();
    feature.for_each_ring(
        [&](std::span<const XY> ring, Role role) { shapes.add_ring(ring, role); });
    strip_input.features.push_back({key, feature.fid, 0});
    strip_input.feature_bounds.push_back(feature.bounds);
    strip_input.reference_ys.push_back(feature.reference_y);
    strip_input.values += feature.values;
  }
  return strip_input;
}

class PartSweep {
 public:
  PartSweep(const std::filesystem::path& path, const Context& context)
      : plan_(unpacked<PartsPlan>(BlockFile(path.parent_path() / "plan").contents())),
        part_(std::stoull(path.filename())),
        context_(context),
        file_(path) {
    for (std::size_t input = 0; input < plan_.inputs; ++input)
      spills_.emplace_back(spill_path(path.parent_path().parent_path(), input));
  }

  void run() && {
    const std::size_t quantiles = plan_.quantiles.size();
    sweep_within_memory(quantiles * part_ / plan_.parts, quantiles * (part_ + 1) / plan_.parts,
                        plan_.halvings);
    file_.finish(packed(strips_));
  }

 private:
  /// The x at which a strip that starts or ends at this quantile has its side.
  [[nodiscard]] double side(std::size_t quantile) const {
    if (quantile == 0) return -HUGE_VAL;
    if (quantile < plan_.quantiles.size()) return plan_.quantiles[quantile];
    return plan_.options.map.surface == Surface::sphere ? 180 : HUGE_VAL;
  }

  /// Overlays the strip between two quantiles, halving it if memory runs out. That can happen
  /// because parts are sized by their vertices, and the number of crossings is not known in
  /// advance.
  void sweep_within_memory(std::size_t first, std::size_t last, int halvings) {
    try {
      if (side(first) < side(last)) sweep({side(first), side(last)});
      return;
    } catch (const std::bad_alloc&) {
      if (halvings == 0 || last - first < 2) throw;
    }
    detail::return_freed_memory();
    sweep_within_memory(first, std::midpoint(first, last), halvings - 1);
    sweep_within_memory(std::midpoint(first, last), last, halvings - 1);
  }

  [[nodiscard]] StripInput read(Core core) const {
    Halo halo(core, plan_.reach(), plan_.quantiles.back() / 64 - plan_.quantiles.front() / 64);
    for (const SpillReader& spill : spills_) {
      spill.search([&](const Bounds& box) { return halo.meets_core(box) && !core.holds(box); },
                   [&](const SpilledFeature& feature) {
                     feature.for_each_ring([&](auto ring, Role) { halo.take_in(ring); });
                   });
    }
    halo.close();
    std::vector<StripInput> inputs(spills_.size());
    detail::parallel_tasks(inputs.size(), [&](Index i) {
      context_.check();
      inputs[i] = read_strip_input(spills_[i], core, halo, plan_.oriented);
    });
    StripInput all;
    for (StripInput& input : inputs) all.append(std::move(input));
    return all;
  }

  void sweep(Core core) {
    StripInput strip_input = read(core);
    Overlay overlay;
    overlay.compute(std::move(strip_input.layers), plan_.options, context_);
    const ResultLayer result{overlay, std::move(overlay.select(context_).front()),
                             plan_.options.mode == RowMode::faces};
    const detail::Division division =
        divide(overlay, result.rows, core, strip_input.feature_bounds);
    const ByteRange unfinished =
        file_.append(packed(store_unfinished_rows(result, division, core, strip_input)));
    FinishedRows finished{std::move(strip_input.features), std::move(strip_input.values), {}, {}};
    for (std::size_t f = 0; f < overlay.areas.of_feature.size(); ++f)
      finished.features[f].area = overlay.areas.of_feature[f];
    store_finished_rows(result, division.closed, finished);
    detail::release(overlay);
    strips_.push_back({part_, file_.append(packed(finished)), unfinished});
  }

  UnfinishedRows store_unfinished_rows(const ResultLayer& result, const detail::Division& division,
                                       Core core, const StripInput& strip_input) {
    const detail::RoundedArrangement& map = result.overlay.map;
    UnfinishedRows unfinished;
    unfinished.largest_move = map.largest_move;
    for (const auto& [row, border] : division.open) {
      for (const Index f : result.rows.sources[row])
        unfinished.sources.items.push_back(strip_input.features[f].key);
      unfinished.sources.close();
      unfinished.borders.push_back(file_.append(packed(border)));
    }
    const auto note = [&](std::span<const Index> features, std::vector<StoredFeature>& list) {
      for (const Index f : features) {
        if (owns_feature(core, strip_input.feature_bounds[f]))
          list.push_back(strip_input.features[f]);
      }
    };
    note(map.invalid_features, unfinished.invalid);
    note(map.vanished_features, unfinished.vanished);
    if (!plan_.options.measured) return unfinished;
    const std::vector<double> areas =
        partial_areas(map, core, strip_input.feature_bounds, strip_input.reference_ys);
    for (std::size_t f = 0; f < areas.size(); ++f) {
      if (areas[f] != 0)
        unfinished.partial_areas.emplace_back(strip_input.features[f]).area = areas[f];
    }
    return unfinished;
  }

  void store_finished_rows(const ResultLayer& result,
                           std::span<const detail::Division::Closed> closed,
                           FinishedRows& finished) {
    constexpr std::size_t per_batch = 1024;
    const GeometryType type = geometry_type(result);
    detail::PerWorker<detail::GeometryBuilder> builders;
    finished.rows.resize(closed.size());
    detail::parallel_in_order((closed.size() + per_batch - 1) / per_batch, [&](std::size_t batch) {
      context_.check();
      const std::size_t first = batch * per_batch;
      const std::size_t end = std::min(closed.size(), first + per_batch);
      std::string wkb;
      for (std::size_t i = first; i < end; ++i) {
        const auto [row, rank] = closed[i];
        const std::size_t start = wkb.size();
        append_wkb(wkb, builders.local(result.overlay).build(result.rows, row), type);
        finished.rows[i] = {rank,
                            plan_.options.measured ? result.overlay.size(result.rows, row) : 0,
                            ByteRange{start, wkb.size() - start}};
      }
      return [&, first, end, wkb = std::move(wkb)] {
        const std::uint64_t offset = file_.append(wkb).offset;
        for (std::size_t i = first; i < end; ++i) {
          finished.rows[i].wkb.offset += offset;
          finished.sources.add(result.rows.sources[closed[i].row]);
        }
      };
    });
  }

  PartsPlan plan_;
  std::uint64_t part_;
  const Context& context_;
  BlockFileWriter file_;
  std::vector<SpillReader> spills_;
  std::vector<Strip> strips_;
};

}  // namespace

void sweep_part(const std::filesystem::path& path, const Context& context) {
  if (!std::filesystem::exists(path)) PartSweep(path, context).run();
  detail::return_freed_memory();
}

}  // namespace acetate::io
