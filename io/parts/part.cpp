#include "acetate/io/parts/part.hpp"

#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/detail/parts/seams.hpp"
#include "acetate/io/attributes/result.hpp"
#include "acetate/io/parts/plan.hpp"

namespace acetate::io {
namespace {

using detail::Core;
using detail::Halo;

/// The features that a slab must see, in order of key.
struct Excerpt {
  std::vector<Shapes> layers;
  std::vector<StoredFeature> features;
  std::vector<Bounds> reaches;
  std::vector<double> levels;
  std::string values;

  void append(Excerpt more) {
    layers.push_back(std::move(more.layers.front()));
    features.insert(features.end(), more.features.begin(), more.features.end());
    reaches.insert(reaches.end(), more.reaches.begin(), more.reaches.end());
    levels.insert(levels.end(), more.levels.begin(), more.levels.end());
    values += more.values;
  }
};

/// One slab sees each feature whole, and can tell whether it is valid.
bool is_home(Core core, const Bounds& reach) { return core.owns(reach.low[0]); }

/// Returns the rings packed again.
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

Excerpt excerpt_of(const Spill& spill, Core core, const Halo& halo, bool oriented) {
  detail::Array<char> bytes;
  std::vector<std::pair<FeatureKey, std::size_t>> places;
  std::string record;
  spill.search([&](const Bounds& box) { return halo.meets(box); },
               [&](SpilledFeature feature) {
                 std::string rings;
                 if (!is_home(core, feature.reach))
                   feature.rings = rings = trimmed_rings(feature, halo);
                 record.clear();
                 pack(record, feature);
                 places.emplace_back(feature.key, bytes.size());
                 bytes.resize(bytes.size() + record.size());
                 record.copy(&bytes[places.back().second], record.size());
               });
  std::ranges::sort(places);
  Excerpt excerpt;
  Shapes& shapes = excerpt.layers.emplace_back();
  shapes.oriented = oriented;
  for (const auto& [key, place] : places) {
    const auto feature = unpacked<SpilledFeature>({&bytes[place], bytes.size() - place});
    shapes.add_feature();
    feature.for_each_ring(
        [&](std::span<const XY> ring, Role role) { shapes.add_ring(ring, role); });
    excerpt.features.push_back({key, feature.fid, 0});
    excerpt.reaches.push_back(feature.reach);
    excerpt.levels.push_back(feature.level);
    excerpt.values += feature.values;
  }
  return excerpt;
}

class PartSweep {
 public:
  PartSweep(const std::filesystem::path& path, const Context& context)
      : plan_(unpacked<PartsPlan>(Store(path.parent_path() / "plan").contents())),
        part_(std::stoull(path.filename())),
        context_(context),
        store_(path) {
    for (std::size_t input = 0; input < plan_.inputs; ++input)
      spills_.emplace_back(spill_path(path.parent_path().parent_path(), input));
  }

  void run() && {
    const std::size_t marks = plan_.marks.size();
    sweep_within_memory(marks * part_ / plan_.parts, marks * (part_ + 1) / plan_.parts,
                        plan_.halvings);
    store_.finish(packed(slabs_));
  }

 private:
  [[nodiscard]] double side(std::size_t mark) const {
    if (mark == 0) return -HUGE_VAL;
    if (mark < plan_.marks.size()) return plan_.marks[mark];
    return plan_.options.map.surface == Surface::sphere ? 180 : HUGE_VAL;
  }

  /// The sample knows of vertices, but not how often their edges cross.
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

  [[nodiscard]] Excerpt read(Core core) const {
    Halo halo(core, plan_.reach(), plan_.marks.back() / 64 - plan_.marks.front() / 64);
    for (const Spill& spill : spills_) {
      spill.search([&](const Bounds& box) { return halo.meets_core(box) && !core.holds(box); },
                   [&](const SpilledFeature& feature) {
                     feature.for_each_ring([&](auto ring, Role) { halo.take_in(ring); });
                   });
    }
    halo.close();
    std::vector<Excerpt> inputs(spills_.size());
    detail::parallel_tasks(inputs.size(), [&](Index i) {
      context_.check();
      inputs[i] = excerpt_of(spills_[i], core, halo, plan_.oriented);
    });
    Excerpt all;
    for (Excerpt& input : inputs) all.append(std::move(input));
    return all;
  }

  void sweep(Core core) {
    Excerpt excerpt = read(core);
    Overlay overlay;
    overlay.compute(std::move(excerpt.layers), plan_.options, context_);
    const Result result{overlay, std::move(overlay.select(context_).front()),
                        plan_.options.mode == RowMode::faces};
    const detail::Division division = divide(overlay, result.rows, core, excerpt.reaches);
    const Extent seams = store_.append(packed(pass_on(result, division, core, excerpt)));
    Sheet sheet{std::move(excerpt.features), std::move(excerpt.values), {}, {}};
    for (std::size_t f = 0; f < overlay.areas.of_feature.size(); ++f)
      sheet.features[f].area = overlay.areas.of_feature[f];
    finish_rows(result, division.closed, sheet);
    detail::release(overlay);
    slabs_.push_back({part_, store_.append(packed(sheet)), seams});
  }

  Seams pass_on(const Result& result, const detail::Division& division, Core core,
                const Excerpt& excerpt) {
    const detail::RoundedArrangement& map = result.overlay.map;
    Seams seams;
    seams.largest_move = map.largest_move;
    for (const auto& [row, border] : division.open) {
      for (const Index f : result.rows.sources[row])
        seams.sources.items.push_back(excerpt.features[f].key);
      seams.sources.close();
      seams.borders.push_back(store_.append(packed(border)));
    }
    const auto note = [&](std::span<const Index> features, std::vector<StoredFeature>& list) {
      for (const Index f : features) {
        if (is_home(core, excerpt.reaches[f])) list.push_back(excerpt.features[f]);
      }
    };
    note(map.invalid_features, seams.invalid);
    note(map.vanished_features, seams.vanished);
    if (!plan_.options.measured) return seams;
    const std::vector<double> areas = partial_areas(map, core, excerpt.reaches, excerpt.levels);
    for (std::size_t f = 0; f < areas.size(); ++f) {
      if (areas[f] != 0) seams.partial_areas.emplace_back(excerpt.features[f]).area = areas[f];
    }
    return seams;
  }

  void finish_rows(const Result& result, std::span<const detail::Division::Closed> closed,
                   Sheet& sheet) {
    constexpr std::size_t per_batch = 1024;
    const GeometryType type = geometry_type(result);
    detail::PerWorker<detail::GeometryBuilder> builders;
    sheet.rows.resize(closed.size());
    detail::parallel_in_order((closed.size() + per_batch - 1) / per_batch, [&](std::size_t batch) {
      context_.check();
      const std::size_t first = batch * per_batch;
      const std::size_t end = std::min(closed.size(), first + per_batch);
      std::string wkb;
      for (std::size_t i = first; i < end; ++i) {
        const auto [row, rank] = closed[i];
        const std::size_t start = wkb.size();
        append_wkb(wkb, builders.local(result.overlay).build(result.rows, row), type);
        sheet.rows[i] = {rank, plan_.options.measured ? result.overlay.size(result.rows, row) : 0,
                         Extent{start, wkb.size() - start}};
      }
      return [&, first, end, wkb = std::move(wkb)] {
        const std::uint64_t offset = store_.append(wkb).offset;
        for (std::size_t i = first; i < end; ++i) {
          sheet.rows[i].wkb.offset += offset;
          sheet.sources.add(result.rows.sources[closed[i].row]);
        }
      };
    });
  }

  PartsPlan plan_;
  std::uint64_t part_;
  const Context& context_;
  StoreWriter store_;
  std::vector<Spill> spills_;
  std::vector<Slab> slabs_;
};

}  // namespace

void sweep_part(const std::filesystem::path& path, const Context& context) {
  if (!std::filesystem::exists(path)) PartSweep(path, context).run();
  detail::return_freed_memory();
}

}  // namespace acetate::io
