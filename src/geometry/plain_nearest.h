// The nearest site of most sites in the plane, without a walk in the tree.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <vector>

#include "geometry/cell_grid.h"
#include "geometry/sites.h"

namespace nnct {

constexpr int kMostInPatch = 8192;

// The two least of many squared distances, four at a time. Each carries the
// number of its point in its last bits, so that no branch is needed.
class TwoLeast {
 public:
  // The 128-bit vectors that every x86-64 and ARM64 has.
  using Floats = float __attribute__((vector_size(16)));
  using Ints = std::int32_t __attribute__((vector_size(16)));

  static constexpr int kNumberBits = 2 * kMostInPatch - 1;
  // By this share, a distance can be off for the bits that it gave up.
  static constexpr double kError = 0x1p-9;

  void add(const float* x, const float* y, int first, int self) {
    Floats dx;
    Floats dy;
    std::memcpy(&dx, x + first, sizeof dx);
    std::memcpy(&dy, y + first, sizeof dy);
    dx -= x[self];
    dy -= y[self];
    const Ints numbers = Ints{0, 1, 2, 3} + first;
    const Ints is_self = (numbers == self) & 0x7E000000;
    const auto squares = reinterpret_cast<Ints>(dx * dx + dy * dy);
    const auto keys =
        reinterpret_cast<Floats>((squares & ~kNumberBits) | numbers | is_self);
    second_ = lesser(second_, keys > least_ ? keys : least_);
    least_ = lesser(keys, least_);
  }

  struct Result {
    int number;
    float least;
    float second;
  };

  Result result() const {
    const float left = std::min(least_[0], least_[1]);
    const float right = std::min(least_[2], least_[3]);
    Result found{
        0, std::min(left, right),
        std::min({second_[0], second_[1], second_[2], second_[3],
                  std::max(least_[0], least_[1]),
                  std::max(least_[2], least_[3]), std::max(left, right)})};
    std::memcpy(&found.number, &found.least, sizeof found.number);
    found.number &= kNumberBits;
    return found;
  }

 private:
  static Floats lesser(Floats a, Floats b) { return a < b ? a : b; }

  Floats least_{1e30F, 1e30F, 1e30F, 1e30F};
  Floats second_ = least_;
};

// Along the curve, every other step of such a lattice keeps to one line.
inline bool is_upright_lattice(const Location<2>* sites, int count) {
  const int tried = std::min(count - 1, 256);
  int in_line = 0;
  for (int i = 0; i < tried; ++i)
    in_line += sites[i][0] == sites[i + 1][0] || sites[i][1] == sites[i + 1][1];
  return in_line > 0.45 * tried;
}

// Sets `nearest` for sites [first, last), which are the only ones inside `own`.
// It stays as it is wherever the answer is not plain: near the border, near a
// tie, or where the sites are much sparser or denser than in the rest.
inline void find_plain_nearest(const Location<2>* sites, int first, int last,
                               const Box<2>& own, double tolerance,
                               int* nearest) {
  constexpr double kSitesPerSquare = 2;
  constexpr int kMostInRun = 64;
  const int count = last - first;
  if (is_upright_lattice(sites + first, count)) return;
  Box<2> box;
  for (int site = first; site < last; ++site) box.add(sites[site]);
  const Point low{box.low[0], box.low[1]};
  const Point size = Point{box.high[0], box.high[1]} - low;
  const CellGrid grid(
      count,
      [&](std::size_t i) {
        const Location<2>& site = sites[first + i];
        return std::pair(Point{site[0], site[1]}, first + static_cast<int>(i));
      },
      std::sqrt(kSitesPerSquare * size.x * size.y / count), low, low + size);
  // Squares of shorter lengths underflow in the tree, which then sees ties.
  if (grid.reach < 1e-100) return;

  // Lengths are now in reaches. A run may read past its end, and meets far
  // points after the last.
  const double per_unit = 1 / grid.reach;
  std::vector<float> x(count + 8, 1e6F);
  std::vector<float> y(x);
  for (int i = 0; i < count; ++i) {
    x[i] = static_cast<float>((grid.x[i] - low.x) * per_unit);
    y[i] = static_cast<float>((grid.y[i] - low.y) * per_unit);
  }
  const double margin = (2 * tolerance + 1e-6 * (size.x + size.y)) * per_unit;
  int failures = 0;
  for (int i = 0; i < count; ++i) {
    TwoLeast two;
    bool is_crowded = false;
    for (const int strip : {-1, 0, 1}) {
      const auto [start, end] = grid.run(i, strip);
      int next = start;
      is_crowded |= end - next > kMostInRun;
      do {
        two.add(x.data(), y.data(), next, i);
        two.add(x.data(), y.data(), next + 4, i);
      } while ((next += 8) < end && !is_crowded);
    }
    const auto [number, least, second] = two.result();
    const double clear = std::sqrt(least) * (1 + TwoLeast::kError) + margin;
    const bool is_untied = clear * clear < second;
    if (is_untied && !is_crowded && clear < 1 &&
        clear < own.clearance({grid.x[i], grid.y[i]}) * per_unit) {
      nearest[grid.value[i]] = grid.value[number];
    }
    // On any other lattice too, nearly all are tied.
    if (!is_untied && ++failures > 64 + 3 * i / 4) return;
  }
}

}  // namespace nnct
