// The distance from every point to the nearest other point of a class.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/site_tree.h"
#include "runtime/workers.h"

namespace nnct {

// `codes` are by row. For each code in `wanted`, calls `new_column()` on this
// thread and fills that by row, with `none` where there is no such point.
void find_class_distances(const SiteIndex& index, const int* codes,
                          const std::vector<int>& wanted,
                          std::optional<double> sphere_radius, double none,
                          const std::function<double*()>& new_column,
                          const Workers& workers);

}  // namespace nnct
