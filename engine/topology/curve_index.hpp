#pragma once

#include <mutex>

#include "acetate/detail/topology/subdivision.hpp"

namespace acetate::detail {

/// An index from each curve to its edges. It is built by the first query, and afterwards told only
/// of additions: a query drops the entries that are out of date. A copy starts without the index.
class CurveIndex {
 public:
  CurveIndex() = default;
  CurveIndex(const CurveIndex& /*other*/) noexcept {}
  CurveIndex& operator=(const CurveIndex& other) noexcept {
    if (this != &other) forget();
    return *this;
  }
  ~CurveIndex() = default;

  [[nodiscard]] std::vector<Edge> edges(CurveId curve, const Topology& topology,
                                        const EdgeSources& sources) const;

  void note(Edge e, std::span<const Source> sources) {
    if (built_) add(e, sources);
  }

  void forget() noexcept {
    built_ = false;
    edges_.clear();
  }

 private:
  void add(Edge e, std::span<const Source> sources) const;

  mutable std::mutex mutex_;
  mutable bool built_ = false;
  mutable std::vector<std::vector<Edge>> edges_;
};

}  // namespace acetate::detail
