#pragma once

// Every call that the engine makes to the operating system. All of them concern memory.

#include <cstddef>

namespace acetate::detail {

/// The bytes that the process has in physical memory now: its resident set.
std::size_t resident_memory();

/// The bytes that the process could hold in all before it reached the end of the machine's
/// available memory, the limit of a control group, or its own limit on address space.
std::size_t attainable_memory();

/// Takes memory straight from the system, on huge pages if it has them. Throws `std::bad_alloc` if
/// the system refuses. `unmap_pages` must be given the same number of bytes.
void* map_pages(std::size_t bytes);
void unmap_pages(void* memory, std::size_t bytes) noexcept;

/// Makes the C library give freed heap memory back to the system. Call it after freeing many small
/// arrays, because large arrays do not come from the heap and cannot reuse that memory.
void return_freed_memory();

}  // namespace acetate::detail
