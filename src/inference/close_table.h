// The class table of the pairs within a radius, for points that are counted
// once and so would not repay a graph.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "geometry/cell_grid.h"
#include "inference/table.h"

namespace nnct {

// The values of `grid` are classes, from 1.
inline Table count_close_pairs(const CellGrid& grid, double reach,
                               int classes) {
  // The largest square whose root is within reach, as a graph would have it.
  double limit = reach * reach;
  while (std::sqrt(std::nextafter(limit, kInfinity)) <= reach)
    limit = std::nextafter(limit, kInfinity);
  const int width = classes + 1;
  std::vector<std::int64_t> counts(width * width);
  grid.for_each_run([limit, width, x = grid.x.data(), y = grid.y.data(),
                     code = grid.value.data(),
                     all = counts.data()](int point, int first, int last) {
    std::int64_t* row = all + width * code[point];
    const Point centre{x[point], y[point]};
    for (int other = first; other < last; ++other) {
      const double dx = x[other] - centre.x;
      const double dy = y[other] - centre.y;
      row[code[other]] += dx * dx + dy * dy <= limit;
    }
  });
  Table table(classes);
  for (int b = 1; b < width; ++b) {
    for (int a = 1; a < width; ++a) {
      table(a - 1, b - 1) =
          static_cast<double>(counts[a + width * b] + counts[b + width * a]);
    }
  }
  return table;
}

}  // namespace nnct
