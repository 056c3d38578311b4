// A row of combinations names one feature of a layer, so where the features of that layer cross
// each other is of no use to it. A layer that lies d deep has d times more such crossings than
// features, and each face is in d rows. So its features are dealt into sheets within which they are
// apart, and each sheet is overlaid with only those features of the other layers that lie near it.
// The rows that name no feature of the layer come from one more overlay, with the layer's union.
//
// Whether an operation keeps a face depends only on which layers cover it. So each row has the same
// ground as in the whole arrangement, and is made in exactly one of these overlays. The time
// follows the size of the rows.

#include "acetate/detail/overlay/sheet_overlay.hpp"

#include <atomic>

#include "acetate/detail/planning/culling.hpp"
#include "acetate/detail/planning/sheets.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {
namespace {

/// What one sheet has made. Its labels use the numbers of the whole job's features.
struct Sheet {
  RoundedArrangement map;
  Table<Face, double> face_areas;
  std::vector<std::pair<Index, double>> feature_areas;
};

/// One of the smaller overlays, and the rows that are its to make.
template <Geometry G>
struct Subproblem {
  Selection features;
  std::vector<Index> named_layers{};    ///< Its rows name a feature of each of these,
  std::vector<Index> unnamed_layers{};  ///< and none of these, whose one feature is their union.
  std::map<Index, const ExactBorder<G>*> unions{};
};

template <Geometry G>
class SheetOverlay {
 public:
  SheetOverlay(const PlannedLayers<G>& layers, const OverlayOptions& options,
               const Context& context)
      : layers_(layers),
        options_(options),
        context_(context),
        silent_{.cancelled = context.cancelled, .slabs = context.slabs} {}

  std::vector<Sheet> solve(const Subproblem<G>& problem, std::span<const Index> dealt,
                           bool reports) const {
    std::vector<Sheet> all;
    if (dealt.empty()) {
      all.push_back(arrange(problem));
      return all;
    }
    const Index layer = dealt.front();
    const std::vector<Index>& own = problem.features[layer];
    const Lists<Index> sheets = deal_into_sheets(boxes_of(own));
    std::vector<BoxTree> trees(problem.features.size());
    parallel_tasks(trees.size(), [&](Index i) {
      if (i != layer) trees[i] = BoxTree(boxes_of(problem.features[i]));
    });
    // The rest is the longest task, so it comes first.
    std::vector<std::vector<Sheet>> solved(sheets.size() + 1);
    std::atomic<std::size_t> done = 0;
    parallel_tasks(solved.size(), [&](Index task) {
      if (task > 0) {
        solved[task] =
            solve(near_sheet(problem, layer, sheets[task - 1], trees), dealt.subspan(1), false);
        if (reports)
          context_.report("sweep", static_cast<double>(done += sheets[task - 1].size()) /
                                       static_cast<double>(own.size()));
      } else if (has_rows_without(layer)) {
        solved[task] = solve_rest(problem, dealt);
      }
    });
    for (std::vector<Sheet>& some : solved) std::ranges::move(some, std::back_inserter(all));
    return all;
  }

 private:
  [[nodiscard]] std::vector<Bounds> boxes_of(std::span<const Index> features) const {
    std::vector<Bounds> boxes;
    for (const Index feature : features) boxes.push_back(layers_.extent(feature));
    return boxes;
  }

  [[nodiscard]] bool has_rows_without(Index layer) const {
    return layers_.shapes.size() > 1 && options_.operation != Operation::intersection &&
           !(layer == 0 && keeps_first_ground(options_.operation));
  }

  Subproblem<G> near_sheet(const Subproblem<G>& whole, Index layer, std::span<const Index> sheet,
                           std::span<const BoxTree> trees) const {
    Subproblem<G> part{Selection(trees.size()), whole.named_layers, whole.unnamed_layers,
                       whole.unions};
    part.named_layers.push_back(layer);
    for (const Index position : sheet)
      part.features[layer].push_back(whole.features[layer][position]);
    for (Index other = 0; other < trees.size(); ++other) {
      std::vector<Index>& near = part.features[other];
      if (other == layer) continue;
      if (std::ranges::count(whole.unnamed_layers, other) > 0) {
        near = whole.features[other];
        continue;
      }
      for (const Index feature : part.features[layer]) {
        const auto meets = [own = layers_.extent(feature)](const Bounds& box) {
          return box.meets(own);
        };
        trees[other].search(meets, [&](Index position) {
          if (const Index found = whole.features[other][position]; meets(layers_.extent(found)))
            near.push_back(found);
        });
      }
      std::ranges::sort(near);
      near.erase(std::unique(near.begin(), near.end()), near.end());
    }
    return part;
  }

  std::vector<Sheet> solve_rest(Subproblem<G> problem, std::span<const Index> dealt) const {
    const Index layer = dealt.front();
    std::vector<Index>& own = problem.features[layer];
    if (std::ranges::count_if(problem.features, [](const auto& some) { return !some.empty(); }) ==
        (own.empty() ? 0 : 1))
      return {};
    if (own.empty()) return solve(problem, dealt.subspan(1), false);
    std::vector<Index> in_layer = own;
    for (Index& feature : in_layer) feature -= layers_.numbers.first_of(layer);
    const ExactBorder<G> border =
        cascaded_union<G>(layers_.shapes[layer], layers_.extents[layer], in_layer, silent_);
    own.resize(1);
    problem.unions[own.front()] = &border;
    problem.unnamed_layers.push_back(layer);
    return solve(problem, dealt.subspan(1), false);
  }

  [[nodiscard]] const ExactBorder<G>* union_for(const Subproblem<G>& problem, Index feature) const {
    if (const auto own = problem.unions.find(feature); own != problem.unions.end())
      return own->second;
    const auto found = layers_.unions.find(feature);
    return found != layers_.unions.end() ? &found->second : nullptr;
  }

  [[nodiscard]] Sheet arrange(const Subproblem<G>& problem) const {
    std::vector<Shapes> shapes(problem.features.size());
    std::vector<Index> numbers;
    std::vector<BorderOfRing<G>> borders;
    Index rings = 0;
    for (Index layer = 0; layer < shapes.size(); rings += shapes[layer++].ring_count()) {
      for (const Index feature : problem.features[layer]) {
        numbers.push_back(feature);
        shapes[layer].add_feature();
        if (const ExactBorder<G>* border = union_for(problem, feature)) {
          borders.emplace_back(rings + shapes[layer].ring_count(), border);
          border->add_placeholder(shapes[layer]);
          shapes[layer].oriented = true;
        } else {
          copy_rings(layers_.shapes[layer], feature - layers_.numbers.first_of(layer),
                     shapes[layer]);
        }
      }
    }
    Sheet sheet{arrange_and_round<G>(std::move(shapes), borders, options_.map, silent_), {}, {}};
    Areas areas = options_.measured ? measure(sheet.map, silent_) : Areas();
    for (Index f = 0; f < areas.of_feature.size(); ++f) {
      if (union_for(problem, numbers[f]) == nullptr)
        sheet.feature_areas.emplace_back(numbers[f], areas.of_feature[f]);
    }
    keep_own_faces(problem, numbers, areas.of_face, sheet);
    for (std::vector<Index>* features :
         {&sheet.map.invalid_features, &sheet.map.vanished_features}) {
      for (Index& feature : *features) feature = numbers[feature];
      std::erase_if(*features,
                    [&](Index feature) { return union_for(problem, feature) != nullptr; });
    }
    return sheet;
  }

  /// Clears the labels of the faces that belong to another sheet's rows. If no geometry is needed,
  /// those faces go altogether.
  void keep_own_faces(const Subproblem<G>& problem, std::span<const Index> numbers,
                      const Table<Face, double>& areas, Sheet& sheet) const {
    RoundedArrangement& map = sheet.map;
    Lists<Index> covers;
    for (Index f = 0; f < map.topology.face_count(); ++f) {
      const auto cover = map.covers[Face{f}];
      const auto named = named_features(options_.operation, cover, map.features);
      const auto is_named = [&](Index layer) {
        return !map.features.in_layer(named, layer).empty();
      };
      const bool is_own = !named.empty() && std::ranges::all_of(problem.named_layers, is_named) &&
                          std::ranges::none_of(problem.unnamed_layers, is_named);
      if (!is_own && !options_.planning.needs_geometry) continue;
      for (const Index feature : is_own ? cover : cover.first(0))
        covers.items.push_back(numbers[feature]);
      covers.close();
      if (!areas.empty()) sheet.face_areas.push_back(areas[Face{f}]);
    }
    map.covers.lists = std::move(covers);
    release(map.sources);
    release(map.feature_of_ring);
    release(map.topology.anchors);
    if (options_.planning.needs_geometry) return;
    release(map.topology);
    release(map.coordinates);
    map.topology.first_boundary.assign(map.covers.lists.size(), none<Boundary>);
  }

  const PlannedLayers<G>& layers_;
  const OverlayOptions& options_;
  const Context& context_;
  Context silent_;
};

/// Where a sheet's elements start among those of all the sheets.
struct Offsets {
  std::size_t vertices = 0;
  std::size_t halfedges = 0;
  std::size_t boundaries = 0;
  std::size_t faces = 0;
  std::size_t labels = 0;
};

template <class Handle>
Handle shifted(Handle handle, std::size_t offset) {
  return handle == none<Handle> ? handle : Handle{static_cast<Index>(index(handle) + offset)};
}

/// Copies a sheet to its place. Polygons can be built from what this keeps of its topology.
void copy_sheet(const Sheet& sheet, const Offsets& at, MeasuredArrangement& all) {
  const Topology& from = sheet.map.topology;
  Topology& to = all.map.topology;
  const auto place = [](const auto& own, auto& whole, std::size_t offset, auto shift) {
    std::ranges::transform(own, whole.data() + offset, shift);
  };
  place(sheet.map.coordinates, all.map.coordinates, at.vertices, std::identity());
  place(from.links, to.links, at.halfedges, [&](auto link) {
    return decltype(link){shifted(link.next, at.halfedges), shifted(link.origin, at.vertices)};
  });
  place(from.boundary_of, to.boundary_of, at.halfedges,
        [&](Index b) { return static_cast<Index>(b + at.boundaries); });
  place(from.boundaries, to.boundaries, at.boundaries, [&](const Topology::BoundaryRecord& b) {
    return Topology::BoundaryRecord{shifted(b.first, at.halfedges), shifted(b.vertex, at.vertices),
                                    shifted(b.face, at.faces), shifted(b.next, at.boundaries),
                                    shifted(b.previous, at.boundaries)};
  });
  place(from.first_boundary, to.first_boundary, at.faces,
        [&](Boundary b) { return shifted(b, at.boundaries); });
  const Lists<Index>& covers = sheet.map.covers.lists;
  place(covers.items, all.map.covers.lists.items, at.labels, std::identity());
  place(std::span(covers.starts).subspan(1), all.map.covers.lists.starts, at.faces + 1,
        [&](Index start) { return static_cast<Index>(start + at.labels); });
  if (!sheet.face_areas.empty())
    place(sheet.face_areas, all.areas.of_face, at.faces, std::identity());
}

void gather_features(std::span<const Sheet> sheets, MeasuredArrangement& all) {
  RoundedArrangement& map = all.map;
  for (const Sheet& sheet : sheets) {
    // A feature is whole in each sheet that has it.
    for (const auto& [feature, area] : sheet.feature_areas) all.areas.of_feature[feature] = area;
    std::ranges::copy(sheet.map.invalid_features, std::back_inserter(map.invalid_features));
    std::ranges::copy(sheet.map.vanished_features, std::back_inserter(map.vanished_features));
    map.exact.vertices += sheet.map.exact.vertices;
    map.exact.edges += sheet.map.exact.edges;
    map.exact.faces += sheet.map.exact.faces;
  }
  for (std::vector<Index>* features : {&map.invalid_features, &map.vanished_features}) {
    std::ranges::sort(*features);
    features->erase(std::unique(features->begin(), features->end()), features->end());
  }
}

void concatenate(std::vector<Sheet> sheets, MeasuredArrangement& all) {
  std::vector<Offsets> offsets(1);
  for (const Sheet& sheet : sheets) {
    const Offsets at = offsets.back();
    const Topology& own = sheet.map.topology;
    offsets.push_back({at.vertices + sheet.map.coordinates.size(), at.halfedges + own.links.size(),
                       at.boundaries + own.boundaries.size(), at.faces + own.face_count(),
                       at.labels + sheet.map.covers.lists.items.size()});
  }
  const Offsets& total = offsets.back();
  checked_count(total.halfedges / 2, "edges");
  Topology& topology = all.map.topology;
  all.map.coordinates.resize(checked_count(total.vertices, "vertices"));
  topology.anchors.resize(total.vertices);  // Only their number is used.
  topology.links.resize(total.halfedges);
  topology.boundary_of.resize(total.halfedges);
  topology.boundaries.resize(total.boundaries);
  topology.first_boundary.resize(checked_count(total.faces, "faces"));
  all.map.covers.lists.starts.resize(total.faces + 1);
  all.map.covers.lists.items.resize(checked_count(total.labels, "combinations of features"));
  if (!all.areas.of_feature.empty()) all.areas.of_face.resize(total.faces);
  parallel_tasks(sheets.size(),
                 [&](Index i) { copy_sheet(std::exchange(sheets[i], {}), offsets[i], all); });
}

}  // namespace

template <Geometry G>
MeasuredArrangement overlay_in_sheets(const PlannedLayers<G>& layers, const Selection& selection,
                                      std::span<const Index> dealt, const OverlayOptions& options,
                                      const Context& context) {
  std::vector<Sheet> sheets =
      SheetOverlay<G>(layers, options, context).solve({selection}, dealt, true);
  MeasuredArrangement all;
  all.plan.sheets = sheets.size();
  all.plan.last_dealt_layer = dealt.back();
  all.map.options = options.map;
  all.map.surface = G::surface;
  all.map.features = layers.numbers;
  if (options.measured) all.areas.of_feature.resize(layers.numbers.feature_count());
  gather_features(sheets, all);
  concatenate(std::move(sheets), all);
  return all;
}

template MeasuredArrangement overlay_in_sheets(const PlannedLayers<Plane>&, const Selection&,
                                               std::span<const Index>, const OverlayOptions&,
                                               const Context&);
template MeasuredArrangement overlay_in_sheets(const PlannedLayers<Sphere>&, const Selection&,
                                               std::span<const Index>, const OverlayOptions&,
                                               const Context&);

void order_west_to_east(const RoundedArrangement& map, Rows& rows) {
  const Topology& topology = map.topology;
  std::vector<std::pair<SweepOrder, Index>> order;
  for (Index row = 0; row < rows.size(); ++row) {
    const Boundary outer = topology.first_boundary[Face{rows.cells[row].front()}];
    const Halfedge first = forward(edge(topology.boundaries[outer].first));
    order.emplace_back(SweepOrder(map.start(first), map.end(first)), row);
  }
  std::ranges::sort(order, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    return std::ranges::lexicographical_compare(rows.sources[a.second], rows.sources[b.second]);
  });
  Rows ordered;
  for (const auto& [key, row] : order) {
    ordered.sources.add(rows.sources[row]);
    ordered.cells.add(rows.cells[row]);
  }
  rows = std::move(ordered);
}

}  // namespace acetate::detail
