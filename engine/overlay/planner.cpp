// Sweeping every edge against every other costs as much as the whole arrangement, which may be far
// larger than the answer. So the sweep is first given less to do, in three ways:
//
// 1. Features that cannot touch the result are culled (planning/culling.cpp).
// 2. Where masks, or features to be dissolved, lie deep, their union stands in for them
//    (planning/cascade.cpp).
// 3. Any other layer that lies deep is dealt into sheets (overlay/sheet_overlay.cpp).
//
// None of them rounds or moves anything, so each row has the same exact ground as in the whole
// arrangement. It may lack vertices where its border merely crosses an edge that does not bound it.

#include "acetate/detail/overlay/planner.hpp"

#include "acetate/detail/planning/culling.hpp"
#include "acetate/detail/planning/sheets.hpp"
#include "acetate/engine/geometry/plane/plane.hpp"
#include "acetate/engine/geometry/sphere/sphere.hpp"

namespace acetate::detail {
namespace {

/// A job with fewer vertices is done in no time however it is done, unless they cross very often.
constexpr std::size_t worth_planning = 2'000;

/// Below this size, culling saves less than a notice of a far, invalid feature is worth.
constexpr std::size_t worth_culling = 50'000;

/// Below this depth, sweeping a layer once costs less than sweeping what is under it once a sheet.
constexpr std::size_t deep = 6;

/// Each layer that is dealt multiplies the number of sheets.
constexpr std::size_t most_dealt_layers = 2;

/// The area of a ring that turns the same way round its middle at each step, and goes round it
/// once, which proves it valid. Zero for any other ring.
double area_if_star_shaped(std::span<const XY> ring, const Bounds& box) {
  if (ring.size() < 3) return 0;
  const XY middle{box.low[0] / 2 + box.high[0] / 2, box.low[1] / 2 + box.high[1] / 2};
  const Sign way = orientation(middle, ring.back(), ring.front());
  double twice = 0;
  int passes = 0;
  XY from = ring.back();
  for (const XY to : ring) {
    if (way == Sign::zero || orientation(middle, from, to) != way) return 0;
    passes += from.y <= middle.y && middle.y < to.y ? 1 : 0;
    twice += (from.x - middle.x) * (to.y - middle.y) - (from.y - middle.y) * (to.x - middle.x);
    from = to;
  }
  return passes == 1 && std::isnormal(twice) ? std::abs(twice) / 2 : 0;
}

SweepOrder start_of(const Shapes& layer, Index feature) {
  std::optional<SweepOrder> first;
  for (Index r = layer.first_ring(feature); r < layer.first_ring(feature + 1); ++r) {
    const std::span<const XY> ring = layer.ring(r);
    if (ring.empty()) continue;
    const auto at = static_cast<std::size_t>(std::ranges::min_element(ring) - ring.begin());
    for (const std::size_t step : {std::size_t{1}, ring.size() - 1}) {
      const SweepOrder start(ring[at], ring[(at + step) % ring.size()]);
      if (!first || start < *first) first = start;
    }
  }
  return first.value();
}

/// The layers outside which the operation keeps nothing of one layer.
BoundingSets bounding_sets(Operation operation, Index layer, Index count) {
  BoundingSets sets;
  if (operation == Operation::intersection) {
    for (Index other = 0; other < count; ++other) {
      if (other != layer) sets.push_back({other});
    }
  } else if (keeps_first_ground(operation) && layer > 0) {
    sets.push_back({0});
  } else if (operation == Operation::clip) {
    sets.emplace_back(count - 1);
    std::iota(sets[0].begin(), sets[0].end(), 1);
  }
  return sets;
}

template <Geometry G>
class Planner {
 public:
  Planner(std::vector<Shapes> shapes, const OverlayOptions& options, const Context& context)
      : options_(options), planning_(options.planning), context_(context) {
    layers_.numbers = FeatureNumbers(shapes);
    for (const Shapes& layer : shapes) {
      layers_.extents.emplace_back(layer, G::surface);
      vertices_ += layer.point_count();
      has_paths_ |= layer.paths().size() > 0;
    }
    layers_.shapes = std::move(shapes);
  }

  PlannedArrangement run(std::span<const Index> groups) && {
    if (planning_.may_cull && (planning_.is_eager || vertices_ >= worth_culling)) {
      const auto count = static_cast<Index>(layers_.shapes.size());
      std::vector<BoundingSets> bounds;
      for (Index layer = 0; layer < count; ++layer)
        bounds.push_back(bounding_sets(options_.operation, layer, count));
      report_.culled_features =
          cull(layers_.shapes, layers_.extents, bounds, G::surface, planning_.is_eager ? 0 : 0.1);
    }
    std::vector<Index> dealt;
    for (Index layer = 0; layer < layers_.shapes.size() && !options_.contacts; ++layer) {
      const bool is_mask = layer > 0 && uses_masks(options_.operation);
      const bool is_dissolved = !groups.empty() && !has_paths_;
      const bool may_unite = planning_.may_unite && (is_mask || is_dissolved);
      const bool may_deal = !is_mask && !has_paths_ && layer >= planning_.first_dealt_layer &&
                            options_.mode == RowMode::combinations &&
                            dealt.size() < most_dealt_layers;
      if ((!may_unite && !may_deal) || !is_deep(layer)) continue;
      // The unions of many groups may still lie deep.
      if (may_unite && unite(layer, is_mask ? std::span<const Index>() : groups) <
                           (planning_.is_eager ? 2 : deep))
        continue;
      if (may_deal && (planning_.is_eager || pays_to_deal(layer))) dealt.push_back(layer);
    }
    return finish(dealt.empty()
                      ? arrange_in_one()
                      : overlay_in_sheets(layers_, with_polygons(), dealt, options_, context_));
  }

 private:
  [[nodiscard]] bool is_deep(Index layer) const {
    return planning_.is_eager ? layers_.shapes[layer].ring_count() > 0
                              : lies_deep(layers_.shapes[layer], layers_.extents[layer], deep);
  }

  /// A small feature that is swept again is mostly in the rows again, so only large ones count.
  [[nodiscard]] bool pays_to_deal(Index dealt) const {
    constexpr std::size_t large = 256;
    std::vector<Bounds> boxes;
    std::vector<Underlay> underlays;
    for (Index layer = 0; layer < layers_.shapes.size(); ++layer) {
      const Shapes& shapes = layers_.shapes[layer];
      const auto& starts = shapes.rings().starts;
      for (Index f = 0; f < shapes.feature_count(); ++f) {
        const Bounds& box = layers_.extents[layer].of_feature[f];
        const std::size_t vertices =
            starts[shapes.first_ring(f + 1)] - starts[shapes.first_ring(f)];
        if (layer == dealt && !is_empty(box)) boxes.push_back(box);
        if (layer != dealt && vertices >= large) underlays.push_back({box, vertices});
      }
    }
    return sheets_pay(boxes, underlays, vertices_);
  }

  [[nodiscard]] Selection with_polygons() const {
    Selection selection(layers_.shapes.size());
    for (Index feature = 0; feature < layers_.numbers.feature_count(); ++feature) {
      if (!is_empty(layers_.extent(feature)))
        selection[layers_.numbers.layer_of(feature)].push_back(feature);
    }
    return selection;
  }

  /// Finds the area and the validity of each feature of a layer, which its union will not show.
  void survey(Index layer) {
    const Shapes& shapes = layers_.shapes[layer];
    const Index first = layers_.numbers.first_of(layer);
    surveyed_areas_.resize(layers_.numbers.feature_count());
    const bool is_flat = G::surface == Surface::plane && !options_.map.ellipsoid;
    Selection unproven(layers_.shapes.size());
    unproven[layer] = parallel_collect<Index>(shapes.feature_count(), [&](Index f, auto& found) {
      const Bounds& box = layers_.extent(first + f);
      const Index ring = shapes.first_ring(f);
      const double area = is_flat && shapes.first_ring(f + 1) == ring + 1
                              ? area_if_star_shaped(shapes.ring(ring), box)
                              : 0;
      surveyed_areas_[first + f] = area;
      if (area == 0 && !is_empty(box)) found.push_back(first + f);
    });
    if (unproven[layer].empty()) return;
    const OverlayOptions alone{.map = options_.map, .planning = {.needs_geometry = false}};
    const MeasuredArrangement swept =
        overlay_in_sheets(layers_, unproven, {&layer, 1}, alone, context_);
    for (const Index feature : unproven[layer])
      surveyed_areas_[feature] = swept.areas.of_feature[feature];
    std::ranges::copy(swept.map.invalid_features, std::back_inserter(invalid_));
    std::ranges::copy(swept.map.vanished_features, std::back_inserter(vanished_));
  }

  void list_members(std::span<const Index> groups) {
    std::vector<std::pair<SweepOrder, Index>> starts;
    for (Index f = 0; f < groups.size(); ++f) {
      if (surveyed_areas_[f] != 0) starts.emplace_back(start_of(layers_.shapes[0], f), f);
    }
    std::ranges::sort(starts);
    for (const auto& [start, f] : starts) members_.emplace_back(f, groups[f]);
  }

  /// Gives the first feature of each group the group's union, and empties the others. Without
  /// `groups` the whole layer is one. Returns the number of unions.
  std::size_t unite(Index layer, std::span<const Index> groups) {
    Shapes& shapes = layers_.shapes[layer];
    PolygonExtents& extents = layers_.extents[layer];
    if (groups.empty() || options_.mode == RowMode::combinations) survey(layer);
    if (!groups.empty() && options_.mode == RowMode::combinations) list_members(groups);
    const Lists<Index> members = group<Index>(shapes.feature_count(), [&](auto emit) {
      for (Index f = 0; f < shapes.feature_count(); ++f) {
        if (!is_empty(extents.of_feature[f])) emit(groups.empty() ? 0 : groups[f], f);
      }
    });
    const Index first = layers_.numbers.first_of(layer);
    std::vector<std::pair<Index, ExactBorder<G>*>> unions;
    Shapes united;
    united.oriented = true;
    for (Index f = 0; f < members.size(); ++f) {
      if (!members[f].empty()) unions.emplace_back(f, &layers_.unions[first + f]);
    }
    const Context silent{.cancelled = context_.cancelled, .slabs = context_.slabs};
    parallel_tasks(unions.size(), [&](Index i) {
      *unions[i].second = cascaded_union<G>(shapes, extents, members[unions[i].first], silent);
    });
    Array<Bounds> boxes(members.size());
    for (Index f = 0; f < members.size(); ++f) {
      united.add_feature();
      if (!members[f].empty()) layers_.unions[first + f].add_placeholder(united);
      for (const Index member : members[f]) boxes[f].add(extents.of_feature[member]);
    }
    united.set_paths(shapes.paths());
    shapes = std::move(united);
    extents.of_feature = std::move(boxes);
    report_.united_features += members.items.size();
    united_layers_.push_back(layer);
    return unions.size();
  }

  MeasuredArrangement arrange_in_one() {
    std::vector<BorderOfRing<G>> borders;
    for (const auto& [feature, border] : layers_.unions) {
      const Index layer = layers_.numbers.layer_of(feature);
      Index ring = layers_.shapes[layer].first_ring(feature - layers_.numbers.first_of(layer));
      for (Index earlier = 0; earlier < layer; ++earlier)
        ring += layers_.shapes[earlier].ring_count();
      borders.emplace_back(ring, &border);
    }
    release(layers_.extents);
    MeasuredArrangement whole{
        arrange_and_round<G>(std::move(layers_.shapes), borders, options_.map, context_), {}, {}};
    if (options_.measured) whole.areas = measure(whole.map, context_);
    return whole;
  }

  /// What the sweep found of a union's feature says nothing of the features that it stands for.
  PlannedArrangement finish(MeasuredArrangement arranged) {
    arranged.plan.culled_features = report_.culled_features;
    arranged.plan.united_features = report_.united_features;
    for (const auto& [features, surveyed] :
         {std::pair(&arranged.map.invalid_features, &invalid_),
          std::pair(&arranged.map.vanished_features, &vanished_)}) {
      std::erase_if(*features, [&](Index feature) { return layers_.unions.contains(feature); });
      features->insert(features->end(), surveyed->begin(), surveyed->end());
      std::ranges::sort(*features);
    }
    for (const Index layer : united_layers_) {
      if (!options_.measured || surveyed_areas_.empty()) break;
      for (Index f = layers_.numbers.first_of(layer); f < layers_.numbers.first_of(layer + 1); ++f)
        arranged.areas.of_feature[f] = surveyed_areas_[f];
    }
    return {std::move(arranged), std::move(members_)};
  }

  const OverlayOptions& options_;
  const Planning& planning_;
  const Context& context_;
  PlannedLayers<G> layers_;
  std::size_t vertices_ = 0;
  bool has_paths_ = false;
  PlanReport report_;

  // Of the layers that were united.
  std::vector<Index> united_layers_;
  std::vector<double> surveyed_areas_;
  std::vector<Index> invalid_;
  std::vector<Index> vanished_;
  std::vector<std::pair<Index, Index>> members_;
};

/// Snapping, merging slivers and finding enclosed faces depend on features that a plan leaves out.
bool can_be_planned(std::span<const Shapes> layers, const OverlayOptions& options) {
  const Planning& planning = options.planning;
  std::size_t vertices = 0;
  for (const Shapes& layer : layers) {
    if (layer.has_arcs() || (layer.oriented && options.map.surface == Surface::sphere))
      return false;
    vertices += layer.point_count();
  }
  return (planning.may_cull || planning.may_unite || planning.first_dealt_layer != no_index) &&
         (planning.is_eager || vertices >= worth_planning) && !options.map.snaps() &&
         options.map.densify == 0 && !options.slivers && !options.polygonize;
}

}  // namespace

PlannedArrangement plan_and_arrange(std::vector<Shapes> layers, const OverlayOptions& options,
                                    std::span<const Index> groups, const Context& context) {
  if (can_be_planned(layers, options)) {
    if (options.map.surface == Surface::sphere)
      return Planner<Sphere>(std::move(layers), options, context).run(groups);
    return Planner<Plane>(std::move(layers), options, context).run(groups);
  }
  PlannedArrangement whole;
  whole.map = arrange_and_round(std::move(layers), options.map, context);
  if (options.measured || options.slivers || options.polygonize)
    whole.areas = measure(whole.map, context);
  return whole;
}

}  // namespace acetate::detail
