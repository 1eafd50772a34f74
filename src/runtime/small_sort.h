// Sorting the few neighbours of one point.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace nnct {

// Sorts by `is_before`. `key` gives a quick 27-bit stand-in for it, which must
// not fall along that order. Counting the smaller keys needs no branch that a
// processor could mispredict, and it takes several at a time.
template <class T, class Key, class IsBefore>
void small_sort(T* items, std::size_t size, Key key, IsBefore is_before) {
  constexpr std::size_t kMost = 32;
  constexpr std::size_t kLanes = 4;
  if (size > 2 && size <= kMost) {
    std::array<std::int32_t, kMost + kLanes> keys;
    std::array<T, kMost> copies;
    for (std::size_t i = 0; i < size; ++i) {
      keys[i] =
          static_cast<std::int32_t>((key(items[i]) * kMost + i) ^ 0x80000000U);
      copies[i] = items[i];
    }
    std::fill_n(&keys[size], kLanes, 0);
    for (std::size_t first = 0; first < size; first += kLanes) {
      std::array<std::int32_t, kLanes> places{};
      for (std::size_t j = 0; j < size; ++j) {
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          places[lane] += keys[j] < keys[first + lane];
        }
      }
      for (std::size_t lane = 0; lane < std::min(kLanes, size - first);
           ++lane) {
        items[places[lane]] = copies[first + lane];
      }
    }
  }
  // The keys may have been too coarse.
  if (!std::is_sorted(items, items + size, is_before)) {
    std::sort(items, items + size, is_before);
  }
}

}  // namespace nnct
