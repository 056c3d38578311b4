// Applies an overlay operation to edges and vertices, as rows.cpp does to faces.
//
// Each input line is followed through the arrangement step by step, and each input point is looked
// up. The label of each cell gives one key for every row that the cell belongs to; a key is the
// row's sources with their incidences. Cells are then grouped by key or, in the mode `faces`, into
// consecutive runs with the same key. Where several lines share an edge, only the first line in a
// key reports it, so no row gets the edge from two features. The cost is about linear in the number
// of keys.

#include "acetate/detail/overlay/point_and_line_rows.hpp"

#include "acetate/detail/overlay/cell_labels.hpp"
#include "acetate/detail/overlay/merge_lines.hpp"

namespace acetate::detail {
namespace {

using Members = std::span<const Member>;

Members view(const Label& label) { return {label.data(), label.size()}; }

/// The first feature in a key that is a line along the cell or a point at it, and so gives the row
/// its geometry. Returns `no_index` if there is none.
Index first_own(const Label& key) {
  const auto own = std::ranges::find(key, Incidence::own, incidence_of);
  return own == key.end() ? no_index : feature_of(*own);
}

class Selector {
 public:
  Selector(const RoundedArrangement& map, const OverlayOptions& options, const Context& context)
      : map_(map), options_(options), context_(context), labels_(map) {}

  [[nodiscard]] Rows points() const {
    const Paths& paths = map_.paths;
    Combinations found = collect(paths.size(), [&](Index path, auto note) {
      if (paths[path].size() != 1) return;
      for_each_key(map_.vertex_at[paths.starts[path]], [&](const Label& key) {
        if (first_own(key) == paths.features[path]) note(without_sides(key), path);
      });
    });
    found.append(
        collect(options_.contacts ? map_.topology.vertex_count() : 0, [&](Index v, auto note) {
          for_each_key(Vertex{v}, [&](const Label& key) {
            if (first_own(key) == no_index) note(without_sides(key), paths.size() + v);
          });
        }));
    Rows rows = options_.mode == RowMode::faces ? runs(found, [](Index) { return false; })
                                                : combination_rows(found, context_);
    return finished(std::move(rows), 0);
  }

  [[nodiscard]] Rows lines() const {
    Array<LineStep> steps = steps_of_lines(map_);
    const Combinations found = collect(steps.size(), [&](Index step, auto note) {
      const Index feature = map_.feature_at(steps[step].position);
      const auto note_own = [&](const Label& key) {
        if (first_own(key) == feature) note(options_.each_side ? without_sides(key) : key, step);
      };
      steps[step].along == none<Halfedge> ? for_each_key(steps[step], note_own)
                                          : for_each_key(steps[step].along, note_own);
    });
    Rows rows = options_.mode == RowMode::faces
                    ? runs(found, [&](Index step) { return continues(map_, steps, step); })
                    : combination_rows(found, context_);
    rows.steps = std::move(steps);
    if (options_.contacts) add_shared_borders(rows);
    return finished(std::move(rows), 1);
  }

 private:
  /// Calls `find(i, note)` for each `i` below `count`, on all threads. `find` calls
  /// `note(key, cell)` for each key that it finds, and those pairs are returned in the order of
  /// `i`.
  template <class Find>
  [[nodiscard]] Combinations collect(std::size_t count, Find find) const {
    std::vector<Combinations> blocks(block_count(count));
    parallel_blocks(count, [&](Index block, Index begin, Index end) {
      context_.check();
      const auto note = [&](const Label& key, Index cell) {
        blocks[block].features.add(view(key));
        blocks[block].cells.push_back(cell);
      };
      for (Index i = begin; i < end; ++i) find(i, note);
    });
    Combinations all;
    for (const Combinations& block : blocks) all.append(block);
    return all;
  }

  /// Adds the line rows along which features only touch. Each is directed so that its first feature
  /// is on its left.
  void add_shared_borders(Rows& rows) const {
    const Combinations found = collect(map_.topology.edge_count(), [&](Index e, auto note) {
      for_each_key(forward(Edge{e}), [&](Label key) {
        if (first_own(key) != no_index) return;
        const bool turned = incidence_of(key.front()) == Incidence::right;
        for (Member& m : key) m ^= turned && incidence_of(m) != Incidence::around ? 3 : 0;
        note(options_.each_side ? without_sides(key) : key,
             index(turned ? backward(Edge{e}) : forward(Edge{e})));
      });
    });
    const Rows borders = combination_rows(found, context_);
    const Index first = rows.size();
    for (Index row = 0; row < borders.size(); ++row) {
      rows.sources.add(borders.sources[row]);
      rows.cells.add(borders.cells[row]);
    }
    make_steps(map_.topology, rows, first);
  }

  /// Sets every incidence but `own` to `around`, so that keys that differ only in sides are equal.
  static Label without_sides(Label key) {
    for (Member& m : key) m |= incidence_of(m) == Incidence::own ? 0 : 3;
    return key;
  }

  /// Makes a row of each run of consecutive cells that have the same key, and that `goes_on` says
  /// are connected.
  template <class Continues>
  static Rows runs(const Combinations& found, Continues goes_on) {
    Rows rows;
    for (Index i = 0; i < found.cells.size(); ++i) {
      rows.cells.items.push_back(found.cells[i]);
      const bool is_last = i + 1 == found.cells.size() ||
                           found.cells[i + 1] != found.cells[i] + 1 ||
                           !std::ranges::equal(found.features[i], found.features[i + 1]) ||
                           !goes_on(found.cells[i + 1]);
      if (!is_last) continue;
      rows.cells.close();
      rows.sources.add(found.features[i]);
    }
    return rows;
  }

  /// Unpacks the members in `rows.sources` into features and incidences.
  static Rows finished(Rows rows, int dimension) {
    rows.dimension = dimension;
    for (Index& source : rows.sources.items) {
      rows.incidences.push_back(incidence_of(source));
      source = feature_of(source);
    }
    return rows;
  }

  /// Visits the key of each row that the cell belongs to.
  template <class Cell, class Visit>
  void for_each_key(Cell cell, Visit visit) const {
    const Label named = labels_.named(options_.operation, labels_.of(cell));
    if (named.empty()) return;
    const auto choose = [&](bool each_side, auto wanted) {
      const auto offer = [&](const Label& key) {
        if (wanted(key)) visit(key);
      };
      Label chosen;
      options_.mode == RowMode::faces ? offer(named)
                                      : for_each_choice(view(named), each_side, chosen, offer);
    };
    choose(options_.each_side, [&](const Label& key) { return has_own_geometry(key); });
    if constexpr (!std::is_same_v<Cell, LineStep>) {
      if (options_.contacts)
        choose(true,
               [&](const Label& key) { return !has_own_geometry(key) && is_contact(cell, key); });
    }
  }

  /// Visits each way to choose one member from every layer in `rest`. Unless `each_side` is set,
  /// the members of a layer that only border the cell are chosen together, as a single choice.
  template <class Visit>
  void for_each_choice(Members rest, bool each_side, Label& chosen, Visit& visit) const {
    if (rest.empty()) return visit(chosen);
    const Index end = map_.features.first_of(layer_of(rest.front()) + 1);
    const Members layer(rest.begin(), std::ranges::lower_bound(rest, end, {}, feature_of));
    const auto borders = [&](Member m) {
      return !each_side &&
             (incidence_of(m) == Incidence::left || incidence_of(m) == Incidence::right);
    };
    const std::size_t before = chosen.size();
    const auto go_on = [&] {
      if (chosen.size() > before)
        for_each_choice(rest.subspan(layer.size()), each_side, chosen, visit);
      chosen.resize(before);
    };
    for (const Member m : layer) {
      if (!borders(m)) chosen.push_back(m);
      go_on();
    }
    std::ranges::copy_if(layer, std::back_inserter(chosen), borders);
    go_on();
  }

  [[nodiscard]] Index layer_of(Member m) const { return map_.features.layer_of(feature_of(m)); }

  /// The number of different layers in a key.
  [[nodiscard]] Index layer_count(const Label& key) const {
    Index count = 0;
    for (std::size_t i = 0; i < key.size(); ++i)
      count += i == 0 || layer_of(key[i]) != layer_of(key[i - 1]) ? 1 : 0;
    return count;
  }

  /// Whether a key has a line or point from which the operation may take a row's geometry.
  [[nodiscard]] bool has_own_geometry(const Label& key) const {
    const Index own = first_own(key);
    return own != no_index &&
           (!keeps_first_ground(options_.operation) || own < map_.features.first_of(1));
  }

  /// Whether the features of a key only touch at the cell: the operation joins their layers, and no
  /// adjacent cell of a higher dimension has them all.
  template <class Cell>
  [[nodiscard]] bool is_contact(Cell cell, const Label& key) const {
    const Operation operation = options_.operation;
    const bool joins_layers =
        operation == Operation::clip || (operation != Operation::symdiff && layer_count(key) > 1);
    if (!joins_layers) return false;
    bool is_held = false;
    for_each_higher(cell, [&](auto higher) {
      const Label named = labels_.named(operation, labels_.of(higher));
      is_held |= options_.mode == RowMode::faces
                     ? layer_count(named) >= layer_count(key)
                     : std::ranges::includes(named, key, {}, feature_of, feature_of);
    });
    return !is_held;
  }

  /// Visits the faces on both sides of an edge.
  template <class Visit>
  void for_each_higher(Halfedge h, Visit visit) const {
    for (const Halfedge side : {h, twin(h)}) visit(map_.topology.face(side));
  }

  /// Visits the edges at a vertex, and one face at it, which matters if it has no edges.
  template <class Visit>
  void for_each_higher(Vertex v, Visit visit) const {
    visit(map_.topology.face(v));
    map_.topology.for_each_leaving(v, visit);
  }

  const RoundedArrangement& map_;
  const OverlayOptions& options_;
  const Context& context_;
  CellLabels labels_;
};

}  // namespace

std::array<Rows, 2> select_points_and_lines(const RoundedArrangement& map,
                                            const OverlayOptions& options, const Context& context) {
  const Selector selector(map, options, context);
  return {selector.points(), selector.lines()};
}

}  // namespace acetate::detail
