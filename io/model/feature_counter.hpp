#pragma once

#include <array>

#include "acetate/io/text/text.hpp"

namespace acetate::io {

/// Counts the features that a notice is about, and keeps the first few fids as examples.
struct FeatureCounter {
  void add(std::int64_t fid) {
    if (count < first.size()) first.at(count) = fid;
    ++count;
  }

  explicit operator bool() const { return count > 0; }

  /// Returns text such as "1 NOUN (fid 3)" or "9 NOUNs (fids 3, 5, 8, 13, 21, ...)".
  [[nodiscard]] std::string text(std::string_view noun) const {
    std::vector<std::string> fids;
    for (std::size_t i = 0; i < std::min(count, first.size()); ++i)
      fids.push_back(std::to_string(first.at(i)));
    return fmt::format("{} ({} {})", counted(count, noun), count == 1 ? "fid" : "fids",
                       listed(fids, first.size() - 1));
  }

  std::size_t count = 0;
  std::array<std::int64_t, 6> first{};
};

}  // namespace acetate::io
