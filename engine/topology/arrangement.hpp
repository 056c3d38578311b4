#pragma once

#include "acetate/engine/topology/basic_arrangement.hpp"

namespace acetate {

/// The data of elements that have none. It takes no room.
struct Nothing {
  bool operator==(const Nothing&) const = default;
};

namespace detail {

template <class Handle, class T>
class DataTable {
 public:
  T& operator[](Handle h) { return *values_[index(h)]; }
  const T& operator[](Handle h) const { return *values_[index(h)]; }

  template <class... Args>
  void emplace(Handle h, Args&&... args) {
    if (index(h) >= values_.size()) values_.resize(index(h) + std::size_t{1});
    values_[index(h)].emplace(std::forward<Args>(args)...);
  }

  /// Gives a new element a copy of its parent's value. If it has no parent, or the value cannot be
  /// copied, it gets a default.
  void inherit(Handle h, Handle parent = none<Handle>) {
    if constexpr (std::is_copy_constructible_v<T>) {
      if (parent != none<Handle>) return emplace(h, T((*this)[parent]));
    }
    if constexpr (std::is_default_constructible_v<T>) {
      emplace(h);
    } else {
      throw Error(ErrorCode::usage, "a new element needs data that has a default value");
    }
  }

 private:
  std::vector<std::optional<T>> values_;
};

template <class Handle>
class DataTable<Handle, Nothing> {
 public:
  Nothing& operator[](Handle /*h*/) { return nothing_; }
  const Nothing& operator[](Handle /*h*/) const { return nothing_; }
  void emplace(Handle /*h*/, Nothing /*value*/ = {}) {}
  void inherit(Handle /*h*/, Handle /*parent*/ = {}) {}

 private:
  Nothing nothing_;
};

}  // namespace detail

/// An arrangement with a value on each face, edge, vertex, half-edge and curve: `map[handle]`.
///
/// Both parts of a split face or edge get its value. When two elements merge, the element that
/// keeps its handle keeps its value. Any other new element starts with a default value. An
/// `Observer` can apply other rules.
///
///     Arrangement<Plane, std::string> map;
///     map.insert({{0, 0}, {4, 0}, {0, 4}, {0, 0}});
///     map[Face{1}] = "meadow";
template <Geometry G, class F = Nothing, class E = Nothing, class V = Nothing, class H = Nothing,
          class C = Nothing>
class Arrangement : public BasicArrangement<G> {
 public:
  using FaceData = F;
  using EdgeData = E;
  using VertexData = V;
  using HalfedgeData = H;
  using CurveData = C;

  Arrangement() { faces_.inherit(Face{0}); }

  /// Builds the arrangement of some curves in one sweep.
  explicit Arrangement(std::span<const InputOf<G>> inputs, const Context& context = {})
      : Arrangement() {
    this->insert_all(inputs, context);
  }

  /// Adds data to an arrangement. An element gets `data_of(handle)` if `data_of` accepts its kind
  /// of handle, and otherwise a default. Vertices come first, then edges, half-edges, faces and
  /// curves.
  template <class DataOf>
  Arrangement(BasicArrangement<G> bare, DataOf data_of) : BasicArrangement<G>(std::move(bare)) {
    const auto fill = [&]<class Handle, class T>(detail::DataTable<Handle, T>& table, Handle h) {
      if constexpr (std::is_invocable_v<DataOf&, Handle>) {
        table.emplace(h, data_of(h));
      } else {
        table.inherit(h);
      }
    };
    for (const Vertex v : detail::live<Vertex>(this->subdivision().topology)) fill(vertices_, v);
    for (const Edge e : this->edges()) fill(edges_, e);
    for (const Halfedge h : this->halfedges()) fill(halfedges_, h);
    for (const Face f : this->faces()) fill(faces_, f);
    for (std::uint32_t c = 0; c < this->curve_count(); ++c) fill(curves_, CurveId{c});
  }

  F& operator[](Face f) { return faces_[f]; }
  E& operator[](Edge e) { return edges_[e]; }
  V& operator[](Vertex v) { return vertices_[v]; }
  H& operator[](Halfedge h) { return halfedges_[h]; }
  C& operator[](CurveId curve) { return curves_[curve]; }
  const F& operator[](Face f) const { return faces_[f]; }
  const E& operator[](Edge e) const { return edges_[e]; }
  const V& operator[](Vertex v) const { return vertices_[v]; }
  const H& operator[](Halfedge h) const { return halfedges_[h]; }
  const C& operator[](CurveId curve) const { return curves_[curve]; }

  /// Folds the data of the curves along an edge, in the order of their numbers, by calling
  /// `merge(so_far, next)`.
  template <class Merge>
  [[nodiscard]] C curve_data(Edge e, Merge merge) const {
    const std::span<const Source> sources = this->sources(e);
    C merged = curves_[sources.front().id()];
    for (std::size_t i = 1; i < sources.size(); ++i) {
      if (sources[i].id() == sources[i - 1].id()) continue;
      merged = *std::optional(merge(merged, curves_[sources[i].id()]));
    }
    return merged;
  }

  /// The same arrangement with `convert(value)` on each face.
  template <std::invocable<const F&> Convert>
  [[nodiscard]] auto transform(Convert convert) const {
    using Result = std::decay_t<std::invoke_result_t<Convert&, const F&>>;
    return Arrangement<G, Result, E, V, H, C>(*this, [&]<class Handle>(Handle h) {
      if constexpr (std::is_same_v<Handle, Face>) {
        return std::invoke(convert, (*this)[h]);
      } else {
        return (*this)[h];
      }
    });
  }

 private:
  void make_data(Vertex v) override { vertices_.inherit(v); }
  void make_data(Face f, Face parent) override { faces_.inherit(f, parent); }
  void make_data(CurveId curve) override { curves_.inherit(curve); }
  void make_data(Edge e, Edge parent) override {
    edges_.inherit(e, parent);
    const bool split = parent != none<Edge>;
    halfedges_.inherit(forward(e), split ? forward(parent) : none<Halfedge>);
    halfedges_.inherit(backward(e), split ? backward(parent) : none<Halfedge>);
  }

  detail::DataTable<Face, F> faces_;
  detail::DataTable<Edge, E> edges_;
  detail::DataTable<Vertex, V> vertices_;
  detail::DataTable<Halfedge, H> halfedges_;
  detail::DataTable<CurveId, C> curves_;
};

}  // namespace acetate
