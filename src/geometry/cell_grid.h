// Points sorted into cells by counting, to visit those that lie close together.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "runtime/polling.h"

namespace nnct {

// Strips at least as high as the reach, in cells that are half as wide. Each
// point carries a number of the caller's, such as its class.
struct CellGrid {
  // `item(i)` gives a point between `low` and `high`, and its number.
  template <class Item>
  CellGrid(std::size_t count, Item item, double least_reach, Point low,
           Point high)
      : x(count), y(count), value(count), cell(count) {
    // The cells grow if they would far outnumber the points.
    const Point size = high - low;
    const auto most = static_cast<double>(2 * count);
    reach = std::max({least_reach, std::sqrt(size.x * size.y / most),
                      size.x / most, size.y / most, 1e-300});
    const double per_unit = 0.999999 / reach;
    const double last_column = std::floor(kSplit * size.x * per_unit);
    const double last_strip = std::floor(size.y * per_unit);
    // Spare cells stand all around.
    columns = static_cast<int>(last_column) + 1 + kSplit;
    starts.resize(columns * (static_cast<std::size_t>(last_strip) + 3) +
                  kSplit + 1);
    Array<int> cells(count);
    Pace pace;
    for (std::size_t i = 0; i < count; ++i, pace()) {
      const Point at = (item(i).first - low) * per_unit;
      cells[i] =
          static_cast<int>(std::clamp(kSplit * at.x, 0.0, last_column)) +
          kSplit +
          (static_cast<int>(std::clamp(at.y, 0.0, last_strip)) + 1) * columns;
    }
    // In the loop above, each point would wait for the count of the last.
    for (const int own : cells) {
      ++starts[own];
      pace();
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < count; ++i, pace()) {
      const int place = --starts[cells[i]];
      const auto [point, number] = item(i);
      x[place] = point.x;
      y[place] = point.y;
      value[place] = number;
      cell[place] = cells[i];
    }
  }

  // From the first to one past the last of the points that may be within reach
  // of `point`, in the strip below its own (-1), in that (0), or above (1).
  std::pair<int, int> run(int point, int strip) const {
    const int* middle = &starts[cell[point] + strip * columns];
    return {middle[-kSplit], middle[kSplit + 1]};
  }

  // Calls `visit(first, last)` with runs that hold all the points within so
  // many `reaches` of `point`.
  template <class Visit>
  void around(int point, int reaches, Visit visit) const {
    const int strips = static_cast<int>(starts.size()) / columns;
    const int strip = cell[point] / columns;
    const int column = cell[point] % columns;
    const int left = std::max(0, column - kSplit * reaches);
    const int right = std::min(columns, column + kSplit * reaches + 1);
    for (int own = std::max(0, strip - reaches);
         own < std::min(strips - 1, strip + reaches + 1); ++own) {
      visit(starts[own * columns + left], starts[own * columns + right]);
    }
  }

  // Calls `visit(point, first, last)` with runs of later points. They hold each
  // pair that is within reach once.
  template <class Visit>
  void for_each_run(Visit visit) const {
    Pace pace;
    for (int point = 0; point < static_cast<int>(x.size()); ++point) {
      const int end = run(point, 0).second;
      const auto [first, last] = run(point, 1);
      visit(point, point + 1, end);
      visit(point, first, last);
      pace(end - point + last - first);
    }
  }

  static constexpr int kSplit = 2;

  double reach;
  int columns;
  std::vector<int> starts;  // of each cell
  Array<double> x;
  Array<double> y;
  Array<int> value;
  Array<int> cell;
};

}  // namespace nnct
