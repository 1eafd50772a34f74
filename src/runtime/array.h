// A vector that leaves new numbers unset. Large arrays are then first touched
// by the threads that fill them, not zeroed beforehand on one thread.
#ifndef NNCT_RUNTIME_ARRAY_H
#define NNCT_RUNTIME_ARRAY_H

#include <memory>
#include <utility>
#include <vector>

namespace nnct {

template <class T>
struct UnsetAllocator : std::allocator<T> {
  template <class U>
  struct rebind {
    using other = UnsetAllocator<U>;
  };

  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }

  template <class U, class... Values>
  void construct(U* place, Values&&... values) {
    ::new (static_cast<void*>(place)) U{std::forward<Values>(values)...};
  }
};

template <class T>
using Array = std::vector<T, UnsetAllocator<T>>;

}  // namespace nnct

#endif
