#include "acetate/detail/support/array.hpp"

#include <atomic>
#include <mutex>
#include <set>
#include <string>

#include "acetate/engine/error.hpp"

namespace acetate::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Arrays of at least this size go on huge pages. For a smaller array, a partly used huge page
/// wastes more than the fewer page faults save.
constexpr std::size_t large = 2 * huge_page;

std::mutex ceilings_mutex;
std::multiset<std::size_t> ceilings;

/// `held` counts the bytes in arrays, but only while there is a cap, so that programs without a cap
/// do not pay for a shared counter.
std::atomic<std::ptrdiff_t> cap = 0;
std::atomic<std::ptrdiff_t> held = 0;

/// Adds `change` to `held`. Returns false, and adds nothing, if that would exceed the cap.
bool account(std::ptrdiff_t change) {
  const std::ptrdiff_t limit = cap.load(std::memory_order_relaxed);
  if (limit == 0 || held.fetch_add(change) + change <= limit || change < 0) return true;
  held -= change;
  return false;
}

}  // namespace

void cap_array_memory(std::size_t bytes) {
  held = 0;
  cap = static_cast<std::ptrdiff_t>(bytes);
}

MemoryCeiling::MemoryCeiling(std::size_t bytes) : bytes_(bytes) {
  const std::scoped_lock lock(ceilings_mutex);
  ceilings.insert(bytes);
}

MemoryCeiling::~MemoryCeiling() {
  const std::scoped_lock lock(ceilings_mutex);
  ceilings.erase(ceilings.find(bytes_));
}

bool MemoryCeiling::admits(std::size_t bytes) {
  const std::scoped_lock lock(ceilings_mutex);
  return ceilings.empty() || resident_memory() + bytes <= *ceilings.begin();
}

Index checked_count(std::size_t count, const char* what) {
  if (count > max_elements) {
    throw Error(ErrorCode::limit, std::string("too many ") + what + ": one overlay holds at most " +
                                      std::to_string(max_elements) + "; split the area");
  }
  return static_cast<Index>(count);
}

void* allocate_array(std::size_t bytes) {
  // Checking the ceiling costs a call to the system, so small arrays are checked in batches.
  thread_local std::size_t unchecked = 0;
  unchecked += bytes;
  if (unchecked >= large && !MemoryCeiling::admits(std::exchange(unchecked, 0)))
    throw std::bad_alloc();
  if (!account(static_cast<std::ptrdiff_t>(bytes))) throw std::bad_alloc();
  return bytes < large ? ::operator new(bytes) : map_pages(bytes);
}

void free_array(void* memory, std::size_t bytes) noexcept {
  account(-static_cast<std::ptrdiff_t>(bytes));
  if (bytes < large) {
    ::operator delete(memory);
  } else {
    unmap_pages(memory, bytes);
  }
}

}  // namespace acetate::detail
