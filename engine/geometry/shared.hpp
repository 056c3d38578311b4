#pragma once

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>

#include "acetate/detail/support/array.hpp"

namespace acetate::detail {

/// A base for reference-counted data that several points share. The data is allocated as arrays
/// are, so that it counts toward any cap on memory.
template <class Derived>
struct Shared : boost::intrusive_ref_counter<Derived> {
  static void* operator new(std::size_t bytes) { return allocate_array(bytes); }
  static void operator delete(void* memory) noexcept { free_array(memory, sizeof(Derived)); }
};

}  // namespace acetate::detail
