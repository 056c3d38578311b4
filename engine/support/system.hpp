#pragma once

// How much memory the process has, and may have.

#include <cstddef>

namespace acetate::detail {

/// What the process holds now.
std::size_t resident_memory();

/// What it could hold in all before the system, its control group or its own limits would stop it.
std::size_t attainable_memory();

void* map_pages(std::size_t bytes);
void unmap_pages(void* memory, std::size_t bytes) noexcept;

void return_freed_memory();

}  // namespace acetate::detail
