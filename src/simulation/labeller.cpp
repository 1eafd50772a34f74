#include "simulation/labeller.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace nnct {
namespace {

constexpr int kFewBits = 8;
constexpr int kMoreBits = 12;  // for many classes; the table still fits in L1

// Fisher and Yates's shuffle, built up from the front. The labels before `next`
// must all be the same, and would only swap with each other.
inline void shuffle(Label* labels, std::uint32_t next, std::uint32_t size,
                    Stream& stream) {
  for (; next + 2 <= std::min(size, 16384U); next += 2) {
    const auto [one, other] = stream.below(next + 1, next + 2);
    std::swap(labels[next], labels[one]);
    std::swap(labels[next + 1], labels[other]);
  }
  for (Pace pace; next < size; ++next, pace()) {
    std::swap(labels[next], labels[stream.below(next + 1)]);
  }
}

Labels shuffled(const Shares& shares, Stream& shared_stream) {
  Stream stream = shared_stream;
  Labels labels(total_size(shares));
  auto next = labels.begin();
  for (const auto& [label, size] : shares)
    next = std::fill_n(next, size, label);
  shuffle(labels.data(), shares.front().size,
          static_cast<std::uint32_t>(labels.size()), stream);
  shared_stream = stream;
  return labels;
}

}  // namespace

Shares shares_of(const std::vector<int>& sizes) {
  Shares shares;
  for (const int size : sizes) {
    shares.push_back({static_cast<Label>(shares.size()), size});
  }
  return shares;
}

int total_size(const Shares& shares) {
  int total = 0;
  for (const Share& share : shares) total += share.size;
  return total;
}

std::vector<int> codes_in_order(const Shares& shares) {
  std::vector<int> codes;
  for (const auto& [label, size] : shares)
    codes.insert(codes.end(), size, label + 1);
  return codes;
}

Labeller::Labeller(Shares shares) : shares_(std::move(shares)) {
  const bool is_large = total_size(shares_) > 4 << kMoreBits;
  const int percent = assign_lots(kFewBits);
  if ((is_large && percent < 95 ? assign_lots(kMoreBits) : percent) < 75) {
    label_of_lot_.clear();
  }
}

// Gives the percentage of lots that are not blank.
int Labeller::assign_lots(int bits) {
  const double n = total_size(shares_);
  // Aim so many standard deviations short that a class rarely overflows.
  const double margin =
      std::sqrt(2 * std::log(4.0 * static_cast<double>(shares_.size())));
  label_of_lot_.assign(std::size_t{1} << bits, 0);
  lots_.clear();
  auto next = label_of_lot_.begin();
  for (const auto& [label, size] : shares_) {
    const double aim = std::max(0.0, size - margin * std::sqrt(size));
    lots_.push_back(static_cast<int>((1 << bits) * aim / n));
    next = std::fill_n(next, lots_.back(), label);
  }
  return static_cast<int>(100 * (next - label_of_lot_.begin())) >> bits;
}

// False if a class got too many points.
template <int Bits>
bool Labeller::draw_lots(Stream& shared_stream) {
  constexpr int kPerWord = 64 / Bits;
  const int n = total_size(shares_);
  labels_.resize(n);
  blanks_.resize(n);
  std::array<int, 1 << Bits> drawn{};
  // Local copies stay in registers.
  Stream stream = shared_stream;
  Label* labels = labels_.data();
  int* next_blank = blanks_.data();
  const Label* label_of_lot = label_of_lot_.data();
  const unsigned first_blank = std::accumulate(lots_.begin(), lots_.end(), 0);
  const auto deal = [&](int point, int count) {
    std::uint64_t word = stream.word();
#pragma GCC unroll 8
    for (int i = 0; i < count; ++i, word >>= Bits) {
      const unsigned lot = word & ((1 << Bits) - 1);
      labels[point + i] = label_of_lot[lot];
      ++drawn[lot];
      *next_blank = point + i;
      next_blank += lot >= first_blank;
    }
  };
  int point = 0;
  for (; point + kPerWord <= n; point += kPerWord) deal(point, kPerWord);
  deal(point, n - point);
  shared_stream = stream;

  missing_ = shares_;
  const int* next = drawn.data();
  for (std::size_t i = 0; i < missing_.size(); ++i) {
    for (int lot = 0; lot < lots_[i]; ++lot) missing_[i].size -= *next++;
    if (missing_[i].size < 0) return false;
  }
  return true;
}

const Labels& Labeller::draw(Stream& stream) {
  if (label_of_lot_.empty()) return labels_ = shuffled(shares_, stream);
  const bool few = label_of_lot_.size() == 1 << kFewBits;
  while (!(few ? draw_lots<kFewBits>(stream) : draw_lots<kMoreBits>(stream))) {
  }
  const Labels rest = shuffled(missing_, stream);
  for (std::size_t i = 0; i < rest.size(); ++i) labels_[blanks_[i]] = rest[i];
  return labels_;
}

StratifiedLabeller::StratifiedLabeller(const Strata& strata,
                                       const Shares& shares)
    : labels_(strata.by_point().size()) {
  std::vector<std::size_t> rank(strata.classes());
  for (std::size_t i = 0; i < shares.size(); ++i) rank[shares[i].label] = i;
  Pace pace;
  for (int s = 0; s < strata.count(); pace(strata.size(s++))) {
    Shares own(strata.shares(s).begin(), strata.shares(s).end());
    const Range<int> members = strata.members(s);
    if (own.size() < 2) {
      for (const int point : members) labels_[point] = own.front().label;
      continue;
    }
    std::sort(own.begin(), own.end(),
              [&](Share a, Share b) { return rank[a.label] < rank[b.label]; });
    sizes_.push_back(strata.size(s));
    points_.insert(points_.end(), members.begin(), members.end());
    for (const auto& [label, size] : own)
      deck_.insert(deck_.end(), size, label);
  }
}

const Labels& StratifiedLabeller::draw(Stream& shared_stream) {
  Stream stream = shared_stream;
  dealt_ = deck_;
  Label* next = dealt_.data();
  Pace pace;
  for (const std::uint32_t size : sizes_) {
    pace(size);
    shuffle(next, 1, size, stream);
    next += size;
  }
  shared_stream = stream;
  for (std::size_t i = 0; i < points_.size(); ++i, pace())
    labels_[points_[i]] = dealt_[i];
  return labels_;
}

}  // namespace nnct
