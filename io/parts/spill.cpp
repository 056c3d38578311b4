#include "acetate/io/parts/spill.hpp"

namespace acetate::io {

using detail::Index;

void SpilledFeature::for_each_ring(
    const std::function<void(std::span<const XY>, Role)>& visit) const {
  thread_local std::vector<XY> points;
  for (std::string_view rest = rings; !rest.empty();) {
    const auto role = take<Role>(rest);
    unpack(rest, points);
    visit(points, role);
  }
}

void VertexSample::add(double x) {
  constexpr std::size_t most = 1 << 17;
  // Multiples of the golden ratio spread evenly, and fall in step with no period in the data.
  const std::uint64_t priority = count_++ * 0x9E3779B97F4A7C15;
  if (priority > threshold_) return;
  kept_.emplace_back(priority, x);
  if (kept_.size() < most) return;
  threshold_ /= 2;
  std::erase_if(kept_, [&](const auto& entry) { return entry.first > threshold_; });
}

std::vector<double> VertexSample::merged(std::span<const VertexSample> samples) {
  std::uint64_t highest = UINT64_MAX;
  for (const VertexSample& sample : samples) highest = std::min(highest, sample.threshold_);
  std::vector<double> all;
  for (const VertexSample& sample : samples) {
    for (const auto& [priority, x] : sample.kept_) {
      if (priority <= highest) all.push_back(x);
    }
  }
  std::ranges::sort(all);
  return all;
}

void SpillWriter::add(const Layer& features) {
  constexpr std::size_t block_bytes = 1 << 14;
  const Shapes& shapes = features.shapes;
  std::vector<Bounds> feature_bounds(shapes.feature_count());
  std::vector<std::pair<double, Index>> by_west;
  for (Index f = 0; f < feature_bounds.size(); ++f) {
    for (Index r = shapes.first_ring(f); r < shapes.first_ring(f + 1); ++r) {
      if (!shapes.ring(r).empty()) feature_bounds[f].add(reach_.of_ring(shapes.ring(r)));
    }
    if (feature_bounds[f].meets(feature_bounds[f]))
      by_west.emplace_back(feature_bounds[f].low[0], f);
  }
  for (const XY p : shapes.rings().items) sample_.add(reach_.x_of(p));
  std::ranges::sort(by_west);
  std::string rings;
  std::string values;
  for (const auto& [west, f] : by_west) {
    rings.clear();
    values.clear();
    for (Index r = shapes.first_ring(f); r < shapes.first_ring(f + 1); ++r) {
      pack(rings, shapes.role(r));
      pack(rings, shapes.ring(r));
    }
    for (const Value& value : features.attributes.row(f)) pack_value(values, value);
    if (block_.size() + rings.size() + values.size() > block_bytes) end_block();
    const double reference_y = shapes.rings().items[shapes.rings().starts[shapes.first_ring(f)]].y;
    pack(block_, SpilledFeature{feature_key(input_, count_ + f), features.fids[f],
                                feature_bounds[f], reference_y, rings, values});
    block_bounds_.add(feature_bounds[f]);
  }
  end_block();
  count_ += feature_bounds.size();
}

void SpillWriter::end_block() {
  if (block_.empty()) return;
  hash_ = (std::rotl(hash_, 27) ^ std::hash<std::string>()(block_)) * 0x9E3779B97F4A7C15;
  blocks_.push_back({file_.append(block_), std::exchange(block_bounds_, {})});
  block_.clear();
}

std::uint64_t SpillWriter::finish() {
  file_.finish(packed(blocks_));
  return hash_;
}

void SpillReader::search(const std::function<bool(const Bounds&)>& is_wanted,
                         const std::function<void(const SpilledFeature&)>& visit) const {
  for (const SpillBlock& block : blocks_) {
    if (!is_wanted(block.bounds)) continue;
    const std::string bytes = file_.read(block.range);
    for (std::string_view rest = bytes; !rest.empty();) {
      const auto feature = take<SpilledFeature>(rest);
      if (is_wanted(feature.bounds)) visit(feature);
    }
  }
}

}  // namespace acetate::io
