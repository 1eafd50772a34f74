#include "tables/overall_tests.h"

#include <algorithm>
#include <numeric>

#include "inference/scores.h"

namespace nnct {
namespace {

double total_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// Empty rows and columns drop out with their degrees of freedom.
ChiSquare pearson(const Table& counts) {
  const std::vector<double> rows = counts.row_sums();
  const std::vector<double> columns = counts.column_sums();
  const double total = total_of(rows);
  double statistic = 0;
  for (int b = 0; b < counts.classes; ++b) {
    for (int a = 0; a < counts.classes; ++a) {
      const double expected = rows[a] * columns[b] / total;
      const double deviation = counts(a, b) - expected;
      if (expected > 0) statistic += deviation * deviation / expected;
    }
  }
  const auto df = [&counts](const std::vector<double>& sums) {
    const auto empty = std::count(sums.begin(), sums.end(), 0.0);
    return std::max(0.0, static_cast<double>(counts.classes - empty - 1));
  };
  return {statistic, df(rows) * df(columns)};
}

}  // namespace

Table expected_table(const GraphSums& sums, const std::vector<double>& sizes) {
  const Moments moments(sums);
  Table expected(static_cast<int>(sizes.size()));
  for (int b = 0; b < expected.classes; ++b) {
    for (int a = 0; a < expected.classes; ++a) {
      expected(a, b) = moments.mean(cell_of(sizes, a, b));
    }
  }
  return expected;
}

OverallTests::OverallTests(const GraphSums& sums,
                           const std::vector<double>& sizes,
                           const std::vector<Method>& methods)
    : sizes_(sizes),
      expected_(expected_table(sums, sizes)),
      expected_rows_(expected_.row_sums()),
      form_(sums, sizes) {
  if (std::count(methods.begin(), methods.end(), Method::kIII) > 0) {
    form_.prepare_adjustment();
  }
}

ChiSquare OverallTests::test(Method method, const Table& counts) const {
  const ChiSquare result = compute(method, counts);
  return result.df == 0 ? ChiSquare{kUndefined, 0} : result;
}

ChiSquare OverallTests::compute(Method method, const Table& counts) const {
  const double inner_df = form_.symmetric().df + form_.antisymmetric().df;
  const double full_df = inner_df + form_.columns().df;
  switch (method) {
    case Method::kDixon:
      return {form_.value(less_expected(counts)), full_df};
    case Method::kI:
      return {form_.value(less_product(counts, counts.row_sums(),
                                       counts.column_sums())),
              inner_df};
    case Method::kII:
      return {form_.value(less_product(counts, expected_rows_, sizes_)),
              full_df};
    case Method::kIII:
      return {form_.adjusted_value(less_expected(counts)), inner_df};
    case Method::kSymmetry:
      return {form_.asymmetry(counts), form_.asymmetry_df()};
    case Method::kPielou:
      break;
  }
  return pearson(counts);
}

Table OverallTests::less_expected(Table counts) const {
  for (std::size_t i = 0; i < counts.cells.size(); ++i) {
    counts.cells[i] -= expected_.cells[i];
  }
  return counts;
}

// Subtracts each row's total, spread over its live cells by `column_weights`.
Table OverallTests::less_product(
    Table counts, const std::vector<double>& row_totals,
    const std::vector<double>& column_weights) const {
  const double all_columns = total_of(column_weights);
  for (int a = 0; a < counts.classes; ++a) {
    if (row_totals[a] == 0) continue;
    const bool alone = sizes_[a] == 1;
    const double rate =
        row_totals[a] / (all_columns - (alone ? column_weights[a] : 0));
    for (int b = 0; b < counts.classes; ++b) {
      if (a != b || !alone) counts(a, b) -= rate * column_weights[b];
    }
  }
  return counts;
}

// Two diagonal cells covary in proportion to the pairs that each can count, so
// one pair of two-point classes speaks for them all.
DiagonalTest::DiagonalTest(const GraphSums& sums,
                           const std::vector<double>& sizes) {
  const Moments moments(sums);
  const double per_pairs =
      moments.covariance({{{0, 2}, {0, 2}}}, {{{1, 2}, {1, 2}}}) / 4;
  double variances = 0;
  double covariances = 0;
  double earlier_pairs = 0;
  for (int a = 0; a < static_cast<int>(sizes.size()); ++a) {
    const Cell cell = cell_of(sizes, a, a);
    const double own = moments.variance({cell});
    mean += moments.mean(cell);
    if (own == 0) continue;
    variances += own;
    covariances += 2 * per_pairs * cell.pairs() * earlier_pairs;
    earlier_pairs += cell.pairs();
  }
  variance = above_rounding(variances + covariances, variances);
}

double DiagonalTest::z(const Table& counts) const {
  return z_score(counts.trace(), mean, variance);
}

}  // namespace nnct
