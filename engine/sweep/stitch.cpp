// Turns the logs of the slabs into one half-edge structure, in almost linear time and without any
// geometric predicate.
//
// The edges that leave one slab enter the next in the same order, so they are matched by position.
// Each event lists its edges in vertical order, which gives the `next` links round its vertex. The
// ends on each contracted side, or on all the open sides, are then linked into one vertex.
//
// The faces follow from two facts. Half-edges that `next` connects form one boundary. And a vertex
// with no edge to its left, such as the first vertex of a hole, lies in the face above the edge
// that is below it. So no point is ever located.

#include "acetate/detail/sweep/stitch.hpp"

#include <array>

#include "acetate/detail/support/parallel.hpp"

namespace acetate::detail {
namespace {

/// Turns a slab's local edge numbers into the arrangement's.
struct Numbering {
  std::vector<Edge> entering;
  Index first_edge = 0;
  Index first_vertex = 0;

  Edge operator()(Index local) const {
    if (local == no_index) return none<Edge>;
    const auto count = static_cast<Index>(entering.size());
    return local < count ? entering[local] : Edge{first_edge + local - count};
  }
};

/// Where a curve reaches a side of the parameter rectangle.
struct BorderEnd {
  Border border;
  Index site;
  Halfedge leaving;  ///< None for an isolated point.
};

/// The work that a slab defers until all the slabs are linked.
struct Deferred {
  std::vector<SameFace> pairs;
  std::vector<IsolatedVertex> isolated;
  std::vector<BorderEnd> border_ends;
};

class Stitcher {
 public:
  Stitcher(std::vector<SlabLog> logs, Sides sides)
      : logs_(std::move(logs)), sides_(sides), numbering_(logs_.size()), deferred_(logs_.size()) {}

  Stitched run(Lists<Source> segment_sources) && {
    allocate();
    number_entering_edges();
    find_bottom_faces();
    parallel_tasks(logs_.size(), [&](Index slab) { link_slab(slab); });
    list_sources(std::move(segment_sources));

    Deferred all = gather_deferred();
    if (result_.topology.edge_count() > Index{1} << 21) return_freed_memory();
    const Halfedge top = close_seam(all.pairs);
    contract_borders(all, top);
    find_faces(result_.topology, all.pairs, all.isolated);
    if (top != none<Halfedge>) result_.neighbours.top_face = result_.topology.face(top);
    return std::move(result_);
  }

 private:
  void allocate() {
    std::size_t vertices = 0;
    std::size_t edges = 0;
    for (std::size_t slab = 0; slab < logs_.size(); ++slab) {
      numbering_[slab] = {std::vector(logs_[slab].entering, none<Edge>), static_cast<Index>(edges),
                          static_cast<Index>(vertices)};
      vertices += logs_[slab].events.size() - logs_[slab].border_events.size();
      edges += logs_[slab].segment_of.size();
    }
    checked_count(vertices, "vertices");
    checked_count(edges, "edges");
    result_.topology.links.resize(2 * edges);
    result_.topology.anchors.reserve(vertices + 2);  // Room for the poles.
    result_.topology.anchors.resize(vertices);
    result_.neighbours.below.resize(vertices);
    result_.neighbours.above.resize(vertices);
    result_.segment_of.resize(edges);
    result_.sources.list_of.resize(edges);
    result_.sites.resize(logs_.size());
  }

  /// Gives the edges that enter each slab their global numbers. An edge that crosses the seam gets
  /// its number late in the first lap, so a second lap passes it on to the first slabs.
  void number_entering_edges() {
    const std::size_t count = logs_.size();
    const std::size_t laps = sides_.left_and_right == SideKind::identified ? 2 : 1;
    for (std::size_t step = 0; step < laps * count; ++step) {
      const std::size_t slab = step % count;
      std::vector<Edge>& entering = numbering_[(slab + 1) % count].entering;
      const std::vector<Index>& exits = logs_[slab].exits;
      if (entering.size() != exits.size()) {
        throw Error(ErrorCode::internal, "the slabs of the sweep do not join");
      }
      for (std::size_t i = 0; i < exits.size(); ++i) entering[i] = numbering_[slab](exits[i]);
    }
  }

  /// Finds, for the start of each slab, a half-edge of the face along the bottom side. That face
  /// changes at each edge that rises from the bottom.
  void find_bottom_faces() {
    Halfedge bottom = none<Halfedge>;
    for (std::size_t slab = 0; slab < logs_.size(); ++slab) {
      bottom_faces_.push_back(bottom);
      const SlabLog& log = logs_[slab];
      Index event = 0;
      Index edge = numbering_[slab].first_edge;
      for (const auto& [at, border] : log.border_events) {
        for (; event < at; ++event) edge += log.events[event].leaving;
        if (border == Border::bottom && log.events[at].leaving > 0) bottom = backward(Edge{edge});
      }
    }
  }

  void link_slab(Index slab) {
    SlabLog& log = logs_[slab];
    const Numbering& number = numbering_[slab];
    Deferred& deferred = deferred_[slab];
    result_.sites[slab].reserve(log.events.size());
    Halfedge bottom = bottom_faces_[slab];
    Index vertex = number.first_vertex;
    Index edge = number.first_edge;
    const Index* arrival = log.arrivals.data();
    auto on_border = log.border_events.begin();
    std::vector<Halfedge> star;
    for (Index i = 0; i < log.events.size(); ++i) {
      const SlabLog::Event& event = log.events[i];
      star.clear();
      for (Index k = 0; k < event.leaving; ++k) star.push_back(forward(Edge{edge++}));
      for (Index k = event.arriving; k-- > 0;) star.push_back(backward(number(arrival[k])));
      arrival += event.arriving;
      const Edge below = number(event.below);
      const Halfedge face_below = below == none<Edge> ? bottom : forward(below);
      const bool is_on_border = on_border != log.border_events.end() && on_border->event == i;
      const Border border = is_on_border ? (on_border++)->border : Border::none;
      if (event.arriving == 0 && event.leaving > 0) {
        // An edge that rises from the bottom has the previous bottom face on its west.
        deferred.pairs.push_back({border == Border::bottom ? star[0] : twin(star[0]), face_below});
      }
      if (is_on_border) {
        deferred.border_ends.push_back(
            {border, event.site, star.empty() ? none<Halfedge> : star[0]});
        if (border == Border::bottom && !star.empty()) bottom = twin(star[0]);
        continue;
      }
      const Vertex v{vertex++};
      result_.topology.link_star(v, star);
      if (star.empty()) deferred.isolated.push_back({v, face_below});
      result_.neighbours.below[v] = below;
      result_.neighbours.above[v] = number(event.above);
      result_.sites[slab].push_back(event.site);
    }
    for (Index i = 0; i < log.segment_of.size(); ++i) {
      const Edge e{number.first_edge + i};
      result_.sources.list_of[e] = result_.segment_of[e] = log.segment_of[i];
    }
    release(log.events);
    release(log.arrivals);
    release(log.segment_of);
  }

  /// An edge shares its segment's list of sources, unless several segments overlap along it.
  void list_sources(Lists<Source> lists) {
    std::vector<Source> merged;
    for (std::size_t slab = 0; slab < logs_.size(); ++slab) {
      const SlabLog& log = logs_[slab];
      for (Index i = 0; i < log.overlaps.size(); ++i) {
        if (log.overlapped_edges[i] < log.entering) continue;
        merged.clear();
        for (const Index segment : log.overlaps[i]) {
          merged.insert(merged.end(), lists[segment].begin(), lists[segment].end());
        }
        std::sort(merged.begin(), merged.end());
        result_.sources.list_of[numbering_[slab](log.overlapped_edges[i])] = lists.add(merged);
      }
    }
    result_.sources.lists = std::move(lists);
  }

  Deferred gather_deferred() {
    Deferred all;
    const auto append = [](auto& to, const auto& from) {
      to.insert(to.end(), from.begin(), from.end());
    };
    for (Deferred& deferred : deferred_) {
      append(all.pairs, deferred.pairs);
      append(all.isolated, deferred.isolated);
      append(all.border_ends, deferred.border_ends);
      release(deferred);
    }
    return all;
  }

  /// Records that each gap between the edges on the seam is one face. Returns a half-edge of the
  /// highest gap.
  Halfedge close_seam(std::vector<SameFace>& pairs) const {
    Halfedge under = none<Halfedge>;
    for (const Edge e : numbering_.front().entering) {
      pairs.push_back({under, backward(e)});
      under = forward(e);
    }
    return under;
  }

  void contract_borders(Deferred& deferred, Halfedge top) {
    if (sides_.bottom_and_top == SideKind::contracted) {
      contract({Border::bottom}, none<Halfedge>, deferred);
      contract({Border::top}, top, deferred);
    } else {
      contract({Border::bottom, Border::left, Border::top, Border::right}, top, deferred);
    }
  }

  /// Makes one vertex of all the ends on some sides, which are given anticlockwise as seen from
  /// that vertex. If no edge reaches the vertex, it is isolated in the face of `beside`.
  void contract(std::initializer_list<Border> sides, Halfedge beside, Deferred& deferred) {
    Topology& topology = result_.topology;
    const Vertex v{topology.vertex_count()};
    const std::size_t sites_before = result_.border_sites.size();
    std::vector<Halfedge> star;
    for (const Border side : sides) {
      const auto first = static_cast<std::ptrdiff_t>(star.size());
      for (const BorderEnd& end : deferred.border_ends) {
        if (end.border != side) continue;
        result_.border_sites.emplace_back(end.site, v);
        if (end.leaving != none<Halfedge>) star.push_back(end.leaving);
      }
      if (side == Border::bottom || side == Border::right) {
        std::reverse(star.begin() + first, star.end());
      }
    }
    if (result_.border_sites.size() == sites_before) return;
    topology.anchors.emplace_back();
    topology.link_star(v, star);
    if (star.empty()) deferred.isolated.push_back({v, beside});
  }

  std::vector<SlabLog> logs_;
  Sides sides_;
  std::vector<Numbering> numbering_;
  std::vector<Halfedge> bottom_faces_;
  std::vector<Deferred> deferred_;
  Stitched result_;
};

}  // namespace

Stitched stitch(std::vector<SlabLog> logs, Lists<Source> segment_sources, Sides sides) {
  return Stitcher(std::move(logs), sides).run(std::move(segment_sources));
}

}  // namespace acetate::detail
