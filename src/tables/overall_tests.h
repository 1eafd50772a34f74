// The overall tests of segregation: vignette("methods"), "The overall tests".
#pragma once

#include <vector>

#include "inference/moments.h"
#include "tables/quadratic_form.h"

namespace nnct {

enum class Method { kPielou, kDixon, kI, kII, kIII, kSymmetry };

// With no degrees of freedom the statistic is kUndefined.
struct ChiSquare {
  double statistic;
  double df;
};

Table expected_table(const GraphSums& sums, const std::vector<double>& sizes);

class OverallTests {
 public:
  OverallTests(const GraphSums& sums, const std::vector<double>& sizes,
               const std::vector<Method>& methods);

  const QuadraticForm& form() const { return form_; }

  // `method` must be one of those given at first.
  ChiSquare test(Method method, const Table& counts) const;

 private:
  ChiSquare compute(Method method, const Table& counts) const;
  Table less_expected(Table counts) const;
  Table less_product(Table counts, const std::vector<double>& row_totals,
                     const std::vector<double>& column_weights) const;

  std::vector<double> sizes_;
  Table expected_;
  std::vector<double> expected_rows_;
  QuadraticForm form_;
};

// The sum of the diagonal: all neighbours of the point's own class.
struct DiagonalTest {
  DiagonalTest(double mean, double variance) : mean(mean), variance(variance) {}
  DiagonalTest(const GraphSums& sums, const std::vector<double>& sizes);

  double z(const Table& counts) const;

  double mean = 0;
  double variance = 0;
};

}  // namespace nnct
