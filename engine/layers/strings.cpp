#include "acetate/engine/layers/strings.hpp"

#include <cmath>

namespace acetate::detail {

ZM Strings::value(Index at, double part) const {
  const ZM from = value(at);
  if (part == 0) return from;
  const ZM to = value(at + 1);
  if (part == 1) return to;
  return {std::lerp(from.z, to.z, part), std::lerp(from.m, to.m, part)};
}

void Strings::add(const Vertices& string) {
  const std::size_t first = items.size();
  checked_count(first + string.points.size(), "vertices");
  Lists::add(string.points);
  if (!string.middles.empty()) middles.resize(items.size());
  for (const std::uint32_t middle : string.middles) middles[first + middle] = true;
  if (!string.has_z && !string.has_m) return;
  values.resize(first);
  values.insert(values.end(), string.values.begin(), string.values.end());
  has_z |= string.has_z;
  has_m |= string.has_m;
}

void Strings::append(const Strings& other) {
  const Index first =
      checked_count(items.size() + other.items.size(), "vertices") - other.starts.back();
  const auto extend = [&](auto& own, const auto& theirs) {
    if (!theirs.empty()) own.resize(first);
    own.insert(own.end(), theirs.begin(), theirs.end());
  };
  extend(items, other.items);
  extend(middles, other.middles);
  extend(values, other.values);
  for (const Index start : std::span(other.starts).subspan(1)) starts.push_back(first + start);
  has_z |= other.has_z;
  has_m |= other.has_m;
}

void Strings::clear() {
  Lists::clear();
  middles.clear();
  values.clear();
}

void Strings::push(XY p, ZM value) {
  if (has_z || has_m) {
    values.resize(items.size());
    values.push_back(value);
  }
  items.push_back(p);
}

void Strings::push_middle(XY p) {
  middles.resize(items.size());
  middles.push_back(true);
  items.push_back(p);
}

void Paths::add_changed(const Paths& old, Index path, std::span<const XY> points,
                        std::span<const double> along) {
  has_z = old.has_z;
  has_m = old.has_m;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double whole = std::floor(along[i]);
    push(points[i], old.value(old.starts[path] + static_cast<Index>(whole), along[i] - whole));
  }
  close();
  features.push_back(old.features[path]);
}

}  // namespace acetate::detail
