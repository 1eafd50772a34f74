// Whether the asymptotic p-values of a table's tests can be trusted.
#pragma once

#include <functional>
#include <vector>

#include "inference/shapes.h"
#include "tables/table_tests.h"

namespace nnct {

// Of each cell, in the order of a table.
std::vector<Shape> cell_shapes(const NullModel& model);

// For cell tests under Holm's adjustment, in which a mutual pair is one test.
Doubt doubt_of_cells(std::vector<Shape> cells, bool is_mutual,
                     Alternative alternative);

class TableDoubts {
 public:
  explicit TableDoubts(const TableTests& tests)
      : tests_(tests), model_(tests.model), cells_(cell_shapes(model_)) {}

  Doubt of_cells(Alternative alternative) const;
  Doubt of_classes(const std::vector<ChiSquare>& rows) const;
  Doubt of_diagonal(Alternative alternative) const;

  // `read_graph` is called only if the sums leave a doubt, and may be empty.
  Doubt of_overall(Method method, double df,
                   const std::function<Graph()>& read_graph);

 private:
  double overlap_skewness() const;
  double rarity_of(std::size_t a, Role role) const;
  Doubt of_steps(Method method) const;
  bool is_thin(Method method, const Breadth& points) const;

  const TableTests& tests_;
  const NullModel& model_;
  std::vector<Shape> cells_;
  std::optional<Breadth> breadth_;
};

}  // namespace nnct
