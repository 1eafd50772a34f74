// Independence of the classes: each keeps its own pattern, and slides by its
// own vector (Lotwick and Silverman 1982).
#pragma once

#include <optional>
#include <vector>

#include "inference/sample.h"
#include "simulation/generators.h"
#include "simulation/monte_carlo.h"
#include "tables/nulls.h"

namespace nnct {

// The sample's options hold the window. Classes draw in the order of `shares`,
// and those that are `fixed` stay put.
inline Null<TestedTable> shifted_tables(const TableTests& tests,
                                        const Sample& sample,
                                        const Shares& shares,
                                        const std::vector<bool>& fixed,
                                        const Workers& workers) {
  const auto draw = [=, &tests, nested = workers.nested()](Stream& stream,
                                                           int /*thread*/) {
    std::vector<std::optional<Shift>> shifts(shares.size());
    for (const Share& share : shares) {
      if (!fixed.at(share.label))
        shifts[share.label].emplace(*sample.options.window, stream);
    }
    PlanarPoints moved{std::vector<double>(sample.points.size),
                       std::vector<double>(sample.points.size)};
    for (std::size_t row = 0; row < sample.points.size; ++row) {
      const std::optional<Shift>& shift = shifts[sample.class_codes[row] - 1];
      const Point point = shift ? (*shift)(sample.points.planar(row))
                                : sample.points.planar(row);
      moved.x[row] = point.x;
      moved.y[row] = point.y;
    }
    const Neighbors found =
        find_neighbors(moved.view(), sample.options, nested);
    return TestedTable(
        count_placed(found, sample.class_codes, sample.classes(), nested),
        &tests);
  };
  return {kCostOfSearch * sample.points.size, draw};
}

}  // namespace nnct
