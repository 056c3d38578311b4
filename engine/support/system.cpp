#include "acetate/detail/support/system.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <new>
#include <optional>
#include <string>

namespace acetate::detail {
namespace {

/// Reads the number that follows the word `key` in a file or, without a key, starts the file.
std::optional<std::size_t> number_in(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) {
  }
  std::size_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

std::size_t saturating_minus(std::size_t a, std::size_t b) { return a - std::min(a, b); }

/// The fewest bytes left under the memory limit of the process's control group or of any ancestor,
/// in version 1 or 2 of cgroups. Cached files count as free, since the kernel can evict them.
std::size_t room_in_cgroups() {
  std::size_t room = SIZE_MAX;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_v1 = line.find(":memory:") != std::string::npos;
    if (!is_v1 && !line.starts_with("0::")) continue;
    for (std::string path = line.substr(line.rfind(':') + 1) + "/"; !path.empty();) {
      path.resize(path.rfind('/'));
      const std::string files =
          (is_v1 ? "/sys/fs/cgroup/memory" : "/sys/fs/cgroup") + path + "/memory.";
      if (const auto limit = number_in(files + (is_v1 ? "limit_in_bytes" : "max")))
        room = std::min(
            room, saturating_minus(
                      *limit, number_in(files + "stat", is_v1 ? "total_rss" : "anon").value_or(0)));
    }
  }
  return room;
}

/// The sizes, in bytes, of the process's address space and of its resident set.
std::pair<std::size_t, std::size_t> mapped_and_resident() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return {mapped * page, resident * page};
}

}  // namespace

std::size_t resident_memory() { return mapped_and_resident().second; }

std::size_t attainable_memory() {
  const auto [mapped, resident] = mapped_and_resident();
  std::size_t room =
      std::min(room_in_cgroups(),
               number_in("/proc/meminfo", "MemAvailable:").value_or(SIZE_MAX >> 11) << 10);
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    room = std::min(room, saturating_minus(limit.rlim_cur, mapped));
  return resident + room;
}

void* map_pages(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void unmap_pages(void* memory, std::size_t bytes) noexcept { munmap(memory, bytes); }

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace acetate::detail
