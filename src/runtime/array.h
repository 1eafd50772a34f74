// A vector that leaves new numbers unset. Large arrays are then first touched
// by the threads that fill them, not zeroed beforehand on one thread.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace nnct {

// Asks the system for large pages, where it has them. Touching fresh memory
// 4 kB at a time can cost more than the work on it.
void prefer_large_pages(void* start, std::size_t bytes);

template <class T>
struct UnsetAllocator : std::allocator<T> {
  UnsetAllocator() = default;
  template <class U>
  UnsetAllocator(const UnsetAllocator<U>& /*other*/) noexcept {}

  template <class U>
  struct rebind {
    using other = UnsetAllocator<U>;
  };

  T* allocate(std::size_t count) {
    T* start = std::allocator<T>::allocate(count);
    prefer_large_pages(start, count * sizeof(T));
    return start;
  }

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

// One member of each item.
template <class Item, class T>
std::vector<T> parts_of(const std::vector<Item>& items, T Item::*part) {
  std::vector<T> parts;
  parts.reserve(items.size());
  for (const Item& item : items) parts.push_back(item.*part);
  return parts;
}

// A stretch of someone else's array.
template <class T>
struct Range {
  const T* first;
  const T* last;

  const T* begin() const { return first; }
  const T* end() const { return last; }
  std::size_t size() const { return last - first; }
};

template <class T>
void append(std::vector<T>& all, std::vector<T> more) {
  if (all.empty()) {
    all = std::move(more);
  } else {
    all.insert(all.end(), more.begin(), more.end());
  }
}

}  // namespace nnct
