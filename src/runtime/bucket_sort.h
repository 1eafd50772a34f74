// Sorts numbers that are spread fairly evenly, in about half the usual time.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "runtime/polling.h"

namespace nnct {

using Numbered = std::pair<double, int>;  // a value, and where it came from

inline void bucket_sort(std::vector<Numbered>& items) {
  const auto is_before = [](const Numbered& a, const Numbered& b) {
    return a.first < b.first;
  };
  const std::size_t buckets = std::min<std::size_t>(items.size() / 2, 16384);
  if (buckets < 16) return std::sort(items.begin(), items.end(), is_before);
  const auto [low, high] =
      std::minmax_element(items.begin(), items.end(), is_before);
  const double scale =
      static_cast<double>(buckets - 1) / (high->first - low->first);
  if (!std::isnormal(scale))
    return paced_sort(items.begin(), items.end(), is_before);
  const auto bucket_of = [scale, start = low->first](const Numbered& item) {
    return static_cast<int>((item.first - start) * scale);
  };
  std::vector<int> starts(buckets + 1);
  Pace pace;
  for (const Numbered& item : items) ++starts[bucket_of(item)];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Numbered> sorted(items.size());
  for (const Numbered& item : items) {
    sorted[--starts[bucket_of(item)]] = item;
    pace();
  }
  for (std::size_t i = 0; i < buckets; ++i) {
    if (starts[i + 1] - starts[i] < 2) continue;
    paced_sort(sorted.begin() + starts[i], sorted.begin() + starts[i + 1],
               is_before);
    pace(starts[i + 1] - starts[i]);
  }
  items = std::move(sorted);
}

}  // namespace nnct
