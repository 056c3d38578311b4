// Any bytes are some layers and a options. Their overlay must keep the promises, through rounding.

#include <cmath>
#include <set>

#include "acetate/detail/overlay/arrange_and_round.hpp"
#include "acetate/detail/overlay/geometry_builder.hpp"
#include "acetate/engine/layers/wkb.hpp"
#include "target.hpp"

using namespace acetate;
using namespace acetate::detail;

namespace {

void require(bool promise) {
  if (!promise) std::abort();
}

class Bytes {
 public:
  explicit Bytes(std::span<const std::uint8_t> bytes)
      : rest_(bytes.first(std::min<std::size_t>(bytes.size(), 160))) {}

  [[nodiscard]] bool empty() const { return rest_.empty(); }

  int below(int limit) {
    if (empty()) return 0;
    return std::exchange(rest_, rest_.subspan(1)).front() % limit;
  }

  template <class T>
  T among(std::initializer_list<T> choices) {
    return std::data(choices)[below(static_cast<int>(choices.size()))];
  }

  /// On a lattice, give or take a few ulps, so that near misses are common.
  double coordinate(double origin, double step) {
    const int byte = below(256);
    double value = origin + (byte % 16 - 8) * step;
    for (int ulps = std::max(0, byte / 32 - 4); ulps > 0; --ulps)
      value = std::nextafter(value, byte / 16 % 2 == 0 ? HUGE_VAL : -HUGE_VAL);
    return value;
  }

 private:
  std::span<const std::uint8_t> rest_;
};

std::vector<Shapes> read_layers(Bytes& bytes, XY origin, XY step) {
  std::vector<Shapes> layers(2);
  while (!bytes.empty()) {
    const int head = bytes.below(256);
    Shapes& layer = layers[static_cast<std::size_t>(head % 2)];
    std::vector<XY> points(static_cast<std::size_t>(head / 2 % 8 + 1));
    for (XY& p : points)
      p = {bytes.coordinate(origin.x, step.x), bytes.coordinate(origin.y, step.y)};
    const int kind = head / 16;
    const bool is_further_ring = kind < 4 && layer.feature_count() > 0 &&
                                 layer.first_ring(layer.feature_count() - 1) < layer.ring_count();
    if (!is_further_ring) layer.add_feature();
    kind > 13 ? layer.add_path({points})
              : layer.add_ring(points, is_further_ring && kind < 2 ? Role::hole : Role::shell);
  }
  return layers;
}

Shapes written(const OverlayResult& result, const Rows& rows) {
  Shapes layer;
  layer.oriented = true;
  for (const std::string& wkb : build_wkb(result, rows, 0, rows.size(), multiple_type, {}))
    add_wkb(layer, wkb);
  return layer;
}

void check(const std::vector<Shapes>& layers, const OverlayOptions& options) {
  const OverlayResult result(layers, options, {});
  const RoundedArrangement& map = result.map;
  require(find_fault(map.topology).empty());
  const OverlayResult in_slabs(layers, options, {.slabs = 5});
  require(in_slabs.map.coordinates == map.coordinates &&
          in_slabs.map.covers.lists.items == map.covers.lists.items);

  const std::vector<Rows> all = result.select({});
  for (const Rows& rows : all) require(written(result, rows).feature_count() == rows.size());
  if (map.surface == Surface::sphere || all.front().dimension < 2) return;
  const std::set<XY> vertices(map.coordinates.begin(), map.coordinates.end());
  for (const Shapes& layer : layers) {
    for (const XY p : layer.rings().items) require(options.map.snaps() || vertices.contains(p));
  }
  // Swept again, the rows are valid, cross nowhere, and if they are faces do not overlap.
  const RoundedArrangement again = arrange_and_round({written(result, all.front())});
  require(again.invalid_features.empty());
  for (const XY p : again.coordinates) require(vertices.contains(p));
  for (Index f = 0; f < again.topology.face_count() && options.mode == RowMode::faces; ++f)
    require(again.covers[Face{f}].size() < 2);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Bytes bytes({data, size});
  OverlayOptions options{.operation = static_cast<Operation>(bytes.below(7)),
                         .mode = static_cast<RowMode>(bytes.below(2)),
                         .contacts = bytes.below(4) == 1};
  const bool on_sphere = bytes.below(4) == 1;
  const auto [origin, step] = on_sphere
                                  ? bytes.among<std::pair<XY, XY>>({{{0, 0}, {22.5, 11.25}},
                                                                    {{180, 10}, {1e-13, 7}},
                                                                    {{30, 89}, {21, 0.125}},
                                                                    {{45, 30}, {1e-14, 1e-14}}})
                                  : bytes.among<std::pair<XY, XY>>({{{0, 0}, {1, 1}},
                                                                    {{0.3, 1e6}, {0.1, 0.1}},
                                                                    {{1, -2}, {0x1p-52, 0x1p-52}},
                                                                    {{1.5, 0}, {0x1p-52, 0.7}},
                                                                    {{0, 0}, {1e307, 1e307}},
                                                                    {{0, 0}, {1e-323, 1e-310}}});
  options.map.surface = on_sphere ? Surface::sphere : Surface::plane;
  const double reach = bytes.among({0.3, 0.7, 2.5}) * (on_sphere ? 3 : step.y);
  const int option = bytes.below(8);
  if (option == 1) options.map.grid = reach;
  if (option == 2) options.map.tolerance = on_sphere ? reach / 100 : reach;
  if (option == 3)
    options.slivers = {.min_width = on_sphere ? reach / 100 : reach, .fill_gaps = true};
  try {
    check(read_layers(bytes, origin, step), options);
  } catch (const Error& error) {
    // Antipodal ends, latitudes beyond a pole, and grids finer than the coordinates are refused.
    if (!(on_sphere && error.code() == ErrorCode::input) &&
        !(option == 1 && error.code() == ErrorCode::usage))
      throw;
  }
  return 0;
}

std::vector<std::string> samples() {
  std::vector<std::string> inputs;
  for (char seed = 0; seed < 48; ++seed) {
    std::string& input = inputs.emplace_back(std::string{seed, seed, static_cast<char>(seed / 3),
                                                         static_cast<char>(seed / 2),
                                                         static_cast<char>(seed / 8), seed, seed});
    for (int i = 0; i < 24; ++i)
      input += static_cast<char>((seed + 3) * (i + 5) * (i + 1) / 2 + 70);
  }
  return inputs;
}
