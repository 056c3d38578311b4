#include "acetate/io/parts/join.hpp"

#include <map>
#include <mutex>

#include "acetate/detail/parts/seams.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;
using detail::BorderEdge;
using detail::Index;

/// What one slab has of a border.
struct Stretch {
  std::uint64_t slab;
  Extent edges;
};

using Borders = std::map<std::vector<FeatureKey>, std::vector<Stretch>>;

Borders gather_seams(const fs::path& folder, const PartsPlan& plan, Joined& joined) {
  Borders borders;
  for (std::size_t part = 0; part < plan.parts; ++part) {
    const Store store(folder / std::to_string(part));
    joined.part_bytes += store.size();
    for (const Slab& slab : unpacked<std::vector<Slab>>(store.contents())) {
      const auto seams = unpacked<Seams>(store.read(slab.seams));
      joined.crossing_bytes += slab.seams.size;
      for (Index row = 0; row < seams.borders.size(); ++row) {
        borders[{seams.sources[row].begin(), seams.sources[row].end()}].push_back(
            {joined.slabs.size(), seams.borders[row]});
        joined.crossing_bytes += seams.borders[row].size;
      }
      for (const StoredFeature& feature : seams.partial_areas)
        joined.areas[feature.key] += feature.area;
      std::ranges::copy(seams.invalid, std::back_inserter(joined.invalid));
      std::ranges::copy(seams.vanished, std::back_inserter(joined.vanished));
      joined.largest_move = std::max(joined.largest_move, seams.largest_move);
      joined.slabs.push_back(slab);
    }
  }
  return borders;
}

/// With the number of its slab above each edge's rank.
std::vector<BorderEdge> read_border(const fs::path& folder, std::span<const Slab> slabs,
                                    std::span<const Stretch> stretches) {
  std::vector<BorderEdge> border;
  for (const auto& [slab, edges] : stretches) {
    const Store store(folder / std::to_string(slabs[slab].part));
    for (const auto& [from, to, rank] : unpacked<std::vector<BorderEdge>>(store.read(edges)))
      border.push_back({from, to, slab << 32 | rank});
  }
  return border;
}

}  // namespace

Joined join_parts(const fs::path& folder, const PartsPlan& plan, detail::GeometryType type,
                  std::size_t most_edges, const Context& context) {
  Joined joined;
  const Borders borders = gather_seams(folder, plan, joined);
  joined.rows.resize(joined.slabs.size());
  StoreWriter store(folder / "joined");
  const Context quiet{.cancelled = context.cancelled};
  std::mutex writing;
  const auto join = [&](const Borders::value_type& border) {
    const auto& [sources, stretches] = border;
    for (const auto& [rank, area, outline] :
         join_border(read_border(folder, joined.slabs, stretches), plan.options, quiet)) {
      std::string wkb;
      append_wkb(wkb, outline, type);
      const std::scoped_lock lock(writing);
      joined.rows[rank >> 32].push_back({{rank & UINT32_MAX, area, store.append(wkb)}, sources});
    }
  };

  std::vector<const Borders::value_type*> round;
  std::size_t edges = 0;
  std::size_t done = 0;
  const auto end_round = [&] {
    detail::parallel_tasks(round.size(), [&](Index i) { join(*round[i]); });
    done += std::exchange(round, {}).size();
    context.report("join", static_cast<double>(done) / static_cast<double>(borders.size() + 1));
  };
  for (const Borders::value_type& border : borders) {
    std::size_t own = 0;
    for (const Stretch& stretch : border.second) own += stretch.edges.size / sizeof(BorderEdge);
    if (edges + own > most_edges) end_round();
    edges = round.empty() ? own : edges + own;
    round.push_back(&border);
  }
  end_round();
  store.finish({});
  for (std::vector<Joined::Row>& rows : joined.rows) {
    std::ranges::sort(rows, {},
                      [](const Joined::Row& row) { return std::tie(row.rank, row.sources); });
  }
  return joined;
}

}  // namespace acetate::io
