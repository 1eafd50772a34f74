// Whether a test's normal or chi-squared p-values can be trusted:
// vignette("methods"), "When the approximations fail".
#ifndef NNCT_INFERENCE_APPROXIMATION_H
#define NNCT_INFERENCE_APPROXIMATION_H

#include <functional>
#include <vector>

#include "inference/cuzick_edwards.h"
#include "inference/table_tests.h"

namespace nnct {

enum class Doubt { kNone, kSmallCounts, kFewPlaces, kStrata };

// What makes a count, or a sum of independent ones, other than normal. The
// third cumulants are estimates, and err on the large side.
struct Shape {
  double variance = 0;
  double from_rarity = 0;   // the third cumulant of a sum of rare events
  double from_overlap = 0;  // and that of neighbourhoods that overlap

  Shape& operator+=(const Shape& other);
};

// Of each cell, in the order of a table.
std::vector<Shape> cell_shapes(const NullModel& model);

// For cell tests under Holm's adjustment.
Doubt doubt_of_cells(const std::vector<Shape>& cells, Alternative alternative);

Doubt doubt_of_classes(const TableTests& tests, const std::vector<Shape>& cells,
                       const Table& counts);

Doubt doubt_of_diagonal(const TableTests& tests,
                        const std::vector<Shape>& cells,
                        Alternative alternative);

// `measure` reads the graph, and is called only if the sums leave a doubt.
Doubt doubt_of_overall(const TableTests& tests, const std::vector<Shape>& cells,
                       Method method, double df,
                       const std::function<Breadth(Breadth)>& measure);

// For every Z of `tests`, whose sets end with that of all the layers.
Doubt doubt_of_cases(const CuzickEdwards& tests,
                     const std::vector<GraphSums>& sums, double cases,
                     Alternative alternative);

Doubt doubt_of_rings(const std::vector<GraphSums>& sums, int layers,
                     double cases, Alternative alternative);

}  // namespace nnct

#endif
