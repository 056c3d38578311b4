#pragma once

#include <cstdint>
#include <vector>

namespace acetate::detail {

/// A set of handles, one bit each.
template <class Key>
class Bits {
 public:
  explicit Bits(std::size_t capacity = 0) : words_(capacity / 64 + 1) {}

  [[nodiscard]] bool contains(Key key) const { return (words_[word(key)] & mask(key)) != 0; }
  void insert(Key key) { words_[word(key)] |= mask(key); }
  void erase(Key key) { words_[word(key)] &= ~mask(key); }

  /// Removes `key`, and returns whether the set contained it.
  bool take(Key key) {
    const bool present = contains(key);
    erase(key);
    return present;
  }

 private:
  static std::size_t word(Key key) { return static_cast<std::size_t>(key) / 64; }
  static std::uint64_t mask(Key key) {
    return std::uint64_t{1} << (static_cast<std::size_t>(key) % 64);
  }

  std::vector<std::uint64_t> words_;
};

}  // namespace acetate::detail
