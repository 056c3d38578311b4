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

void Sample::add(double x) {
  constexpr std::size_t most = 1 << 17;
  // Steps of the golden ratio keep time with no pattern in the data.
  const std::uint64_t lot = count_++ * 0x9E3779B97F4A7C15;
  if (lot > highest_lot_) return;
  drawn_.emplace_back(lot, x);
  if (drawn_.size() < most) return;
  highest_lot_ /= 2;
  std::erase_if(drawn_, [&](const auto& entry) { return entry.first > highest_lot_; });
}

std::vector<double> Sample::merged(std::span<const Sample> samples) {
  std::uint64_t highest = UINT64_MAX;
  for (const Sample& sample : samples) highest = std::min(highest, sample.highest_lot_);
  std::vector<double> all;
  for (const Sample& sample : samples) {
    for (const auto& [lot, x] : sample.drawn_) {
      if (lot <= highest) all.push_back(x);
    }
  }
  std::ranges::sort(all);
  return all;
}

void SpillWriter::add(const Layer& features) {
  constexpr std::size_t block_bytes = 1 << 14;
  const Shapes& shapes = features.shapes;
  std::vector<Bounds> reaches(shapes.feature_count());
  std::vector<std::pair<double, Index>> by_west;
  for (Index f = 0; f < reaches.size(); ++f) {
    for (Index r = shapes.first_ring(f); r < shapes.first_ring(f + 1); ++r) {
      if (!shapes.ring(r).empty()) reaches[f].add(reach_.of_ring(shapes.ring(r)));
    }
    if (reaches[f].meets(reaches[f])) by_west.emplace_back(reaches[f].low[0], f);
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
    const double level = shapes.rings().items[shapes.rings().starts[shapes.first_ring(f)]].y;
    pack(block_, SpilledFeature{feature_key(input_, count_ + f), features.fids[f], reaches[f],
                                level, rings, values});
    block_reach_.add(reaches[f]);
  }
  end_block();
  count_ += reaches.size();
}

void SpillWriter::end_block() {
  if (block_.empty()) return;
  hash_ = (std::rotl(hash_, 27) ^ std::hash<std::string>()(block_)) * 0x9E3779B97F4A7C15;
  blocks_.push_back({store_.append(block_), std::exchange(block_reach_, {})});
  block_.clear();
}

std::uint64_t SpillWriter::finish() {
  store_.finish(packed(blocks_));
  return hash_;
}

void Spill::search(const std::function<bool(const Bounds&)>& is_wanted,
                   const std::function<void(const SpilledFeature&)>& visit) const {
  for (const SpillBlock& block : blocks_) {
    if (!is_wanted(block.reach)) continue;
    const std::string bytes = store_.read(block.extent);
    for (std::string_view rest = bytes; !rest.empty();) {
      const auto feature = take<SpilledFeature>(rest);
      if (is_wanted(feature.reach)) visit(feature);
    }
  }
}

}  // namespace acetate::io
