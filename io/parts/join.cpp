// Joins the rows that cross from strip to strip. Each strip has stored the edges that it owns of
// such a row's border. The pieces are grouped by the row's source features, and the engine builds
// the polygons from each group. Every edge has exactly one owner and is stored uncut, so a group is
// a complete border and joining adds no vertex. Only crossing rows are read. They are joined in
// parallel, in rounds that fit in memory.

#include "acetate/io/parts/join.hpp"

#include <map>
#include <mutex>

#include "acetate/detail/parts/seams.hpp"

namespace acetate::io {
namespace {

namespace fs = std::filesystem;
using detail::BorderEdge;
using detail::Index;

/// The edges that one strip owns of a row's border.
struct BorderPiece {
  std::uint64_t strip;
  ByteRange edges;
};

using Borders = std::map<std::vector<FeatureKey>, std::vector<BorderPiece>>;

Borders gather_unfinished_rows(const fs::path& folder, const PartsPlan& plan, JoinedParts& joined) {
  Borders borders;
  for (std::size_t part = 0; part < plan.parts; ++part) {
    const BlockFile file(folder / std::to_string(part));
    joined.part_bytes += file.size();
    for (const Strip& strip : unpacked<std::vector<Strip>>(file.contents())) {
      const auto unfinished = unpacked<UnfinishedRows>(file.read(strip.unfinished));
      joined.crossing_bytes += strip.unfinished.size;
      for (Index row = 0; row < unfinished.borders.size(); ++row) {
        borders[{unfinished.sources[row].begin(), unfinished.sources[row].end()}].push_back(
            {joined.strips.size(), unfinished.borders[row]});
        joined.crossing_bytes += unfinished.borders[row].size;
      }
      for (const StoredFeature& feature : unfinished.partial_areas)
        joined.areas[feature.key] += feature.area;
      std::ranges::copy(unfinished.invalid, std::back_inserter(joined.invalid));
      std::ranges::copy(unfinished.vanished, std::back_inserter(joined.vanished));
      joined.largest_move = std::max(joined.largest_move, unfinished.largest_move);
      joined.strips.push_back(strip);
    }
  }
  return borders;
}

/// Reads the edges of a border. The strip's number goes into the high 32 bits of each edge's rank,
/// so that ranks can be compared across strips.
std::vector<BorderEdge> read_border(const fs::path& folder, std::span<const Strip> strips,
                                    std::span<const BorderPiece> pieces) {
  std::vector<BorderEdge> border;
  for (const auto& [strip, edges] : pieces) {
    const BlockFile file(folder / std::to_string(strips[strip].part));
    for (const auto& [from, to, rank] : unpacked<std::vector<BorderEdge>>(file.read(edges)))
      border.push_back({from, to, strip << 32 | rank});
  }
  return border;
}

}  // namespace

JoinedParts join_parts(const fs::path& folder, const PartsPlan& plan, detail::GeometryType type,
                       std::size_t most_edges, const Context& context) {
  JoinedParts joined;
  const Borders borders = gather_unfinished_rows(folder, plan, joined);
  joined.rows.resize(joined.strips.size());
  BlockFileWriter file(folder / "joined");
  const Context quiet{.cancelled = context.cancelled};
  std::mutex writing;
  const auto join = [&](const Borders::value_type& border) {
    const auto& [sources, pieces] = border;
    for (const auto& [rank, area, outline] :
         join_border(read_border(folder, joined.strips, pieces), plan.options, quiet)) {
      std::string wkb;
      append_wkb(wkb, outline, type);
      const std::scoped_lock lock(writing);
      joined.rows[rank >> 32].push_back({{rank & UINT32_MAX, area, file.append(wkb)}, sources});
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
    for (const BorderPiece& piece : border.second) own += piece.edges.size / sizeof(BorderEdge);
    if (edges + own > most_edges) end_round();
    edges = round.empty() ? own : edges + own;
    round.push_back(&border);
  }
  end_round();
  file.finish({});
  for (std::vector<JoinedParts::Row>& rows : joined.rows) {
    std::ranges::sort(rows, {},
                      [](const JoinedParts::Row& row) { return std::tie(row.rank, row.sources); });
  }
  return joined;
}

}  // namespace acetate::io
