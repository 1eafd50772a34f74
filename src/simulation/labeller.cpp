#include "simulation/labeller.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace nnct {
namespace {

Labels shuffled(const std::vector<int>& sizes, Stream& stream) {
  Labels labels = labels_in_order(sizes);
  // Fisher and Yates's shuffle, built up from the front. The first class would
  // only swap with itself, so it is skipped.
  const auto size = static_cast<std::uint32_t>(labels.size());
  auto next = static_cast<std::uint32_t>(sizes.front());
  for (; next + 2 <= std::min(size, 16384U); next += 2) {
    const auto [one, other] = stream.below(next + 1, next + 2);
    std::swap(labels[next], labels[one]);
    std::swap(labels[next + 1], labels[other]);
  }
  for (; next < size; ++next) {
    std::swap(labels[next], labels[stream.below(next + 1)]);
  }
  return labels;
}

}  // namespace

Labels labels_in_order(const std::vector<int>& sizes) {
  Labels labels(std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}));
  auto next = labels.begin();
  Label label = 0;
  for (const int size : sizes) next = std::fill_n(next, size, label++);
  return labels;
}

Labeller::Labeller(std::vector<int> sizes)
    : sizes_(std::move(sizes)), blank_(static_cast<Label>(sizes_.size())) {
  const double n = std::accumulate(sizes_.begin(), sizes_.end(), 0.0);
  label_of_byte_.fill(blank_);
  Label* next = label_of_byte_.data();
  for (Label label = 0; label < blank_; ++label) {
    // Aim three standard deviations short, so that a class rarely overflows.
    const double aim = sizes_[label] - 3 * std::sqrt(sizes_[label]);
    next = std::fill_n(next, static_cast<int>(256 * aim / n), label);
  }
  uses_bytes_ = next - label_of_byte_.data() > 192;
}

bool Labeller::draw_from_bytes(Stream& stream) {
  const int n = std::accumulate(sizes_.begin(), sizes_.end(), 0);
  labels_.resize(n);
  std::array<int, 256> byte_counts{};
  Label* labels = labels_.data();
  std::uint32_t bits = 0;
  for (int point = 0; point < n; ++point, bits >>= 8) {
    if (point % 4 == 0) bits = stream.bits();
    labels[point] = label_of_byte_[bits & 255];
    ++byte_counts[bits & 255];
  }
  missing_ = sizes_;
  for (int byte = 0; byte < 256 && label_of_byte_[byte] != blank_; ++byte) {
    missing_[label_of_byte_[byte]] -= byte_counts[byte];
  }
  return *std::min_element(missing_.begin(), missing_.end()) >= 0;
}

const Labels& Labeller::draw(Stream& stream) {
  if (!uses_bytes_) return labels_ = shuffled(sizes_, stream);
  while (!draw_from_bytes(stream)) {
  }
  const Labels rest = shuffled(missing_, stream);
  auto place = labels_.begin();
  for (const Label label : rest) {
    place = std::find(place, labels_.end(), blank_);
    *place++ = label;
  }
  return labels_;
}

}  // namespace nnct
