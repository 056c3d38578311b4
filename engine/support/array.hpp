#pragma once

// The flat arrays that hold nearly all of the engine's data, and the limits on their size.

#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#include "acetate/detail/support/system.hpp"

namespace acetate::detail {

using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// The most points, edges or curves in one arrangement. It leaves two bits of an index free: one
/// for a direction and one for a flag.
inline constexpr std::size_t max_elements = (std::size_t{1} << 30) - 1;

/// Returns `count`, or throws `ErrorCode::limit` naming `what` if it is above `max_elements`.
Index checked_count(std::size_t count, const char* what);

/// Allocates for `ArrayAllocator`. Throws `std::bad_alloc` if a cap or a ceiling forbids it.
void* allocate_array(std::size_t bytes);
void free_array(void* memory, std::size_t bytes) noexcept;

/// Makes allocation throw `std::bad_alloc` once the arrays allocated from now on would together
/// exceed `bytes`. Zero lifts the cap. The cap applies to the whole process, so it suits a host
/// that runs one job at a time, such as a PostgreSQL backend.
void cap_array_memory(std::size_t bytes);

/// While a ceiling exists, allocating an array that would take the process's resident memory past
/// `bytes` throws `std::bad_alloc`. A system that overcommits would kill the process instead.
class MemoryCeiling {
 public:
  explicit MemoryCeiling(std::size_t bytes);
  MemoryCeiling(const MemoryCeiling&) = delete;
  MemoryCeiling& operator=(const MemoryCeiling&) = delete;
  ~MemoryCeiling();

  /// Whether the process can grow by `bytes` and stay under the lowest ceiling that exists.
  static bool admits(std::size_t bytes);

 private:
  std::size_t bytes_;
};

/// Puts large arrays on huge pages and leaves new elements uninitialised, so that the threads that
/// fill an array are the first to touch it.
template <class T>
struct ArrayAllocator {
  using value_type = T;

  ArrayAllocator() = default;
  template <class U>
  explicit ArrayAllocator(const ArrayAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_array(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) noexcept { free_array(memory, count * sizeof(T)); }

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  bool operator==(const ArrayAllocator&) const = default;
};

/// A vector whose `resize(n)` does not zero trivial elements.
template <class T>
using Array = std::vector<T, ArrayAllocator<T>>;

/// An array indexed by one kind of handle.
template <class Key, class T>
class Table : public Array<T> {
 public:
  using Array<T>::Array;

  T& operator[](Key key) { return Array<T>::operator[](static_cast<std::size_t>(key)); }
  const T& operator[](Key key) const { return Array<T>::operator[](static_cast<std::size_t>(key)); }
};

/// Writes to each page of an uninitialised range, so that the page faults are spread over all
/// threads.
void fault_in(void* memory, std::size_t bytes);

/// Reserves room for `count` elements and faults its pages in on all threads. Use it before a
/// single thread fills an array, as that thread would otherwise wait for each page in turn.
template <class A>
void reserve_in_parallel(A& array, std::size_t count) {
  array.reserve(count);
  fault_in(array.data() + array.size(), (count - array.size()) * sizeof(*array.data()));
}

template <class A>
void resize_in_parallel(A& array, std::size_t count) {
  reserve_in_parallel(array, count);
  array.resize(count);
}

/// Frees what `value` holds now rather than at the end of its scope, to lower peak memory.
template <class T>
void release(T& value) {
  value = T();
}

}  // namespace acetate::detail
