#include "tables/post_hoc_tests.h"

#include <numeric>

namespace nnct {
namespace {

constexpr int kRest = -1;  // the id of the other classes, merged

// Of N(a, b) - share * (column sum of b).
double variance_iii(const Moments& moments, double n, const Cell& cell,
                    double share) {
  const auto [a, b, factor] = cell;
  if (a.id == b.id) {
    return moments.variance(
        {{a, a, 1 - share}, {{kRest, n - a.size}, a, -share}});
  }
  return moments.variance({{a, b, 1 - share},
                           {b, b, -share},
                           {{kRest, n - a.size - b.size}, b, -share}});
}

}  // namespace

CellTests::CellTests(const GraphSums& sums, const std::vector<double>& sizes,
                     CellMethod method)
    : n_(sums.n),
      sizes_(sizes),
      method_(method),
      means_(expected_table(sums, sizes)),
      variances_(means_.classes) {
  const Moments moments(sums);
  for (int b = 0; b < means_.classes; ++b) {
    for (int a = 0; a < means_.classes; ++a) {
      const Cell cell = cell_of(sizes, a, b);
      variances_(a, b) =
          method == CellMethod::kDixon
              ? moments.variance({cell})
              : variance_iii(moments, n_, cell, column_share(a, b));
    }
    checkpoint();
  }
}

CellTests::CellTests(std::vector<double> sizes, Table means, Table variances,
                     std::optional<ShiftPilot> shifts)
    : n_(std::accumulate(sizes.begin(), sizes.end(), 0.0)),
      sizes_(std::move(sizes)),
      means_(std::move(means)),
      variances_(std::move(variances)),
      shifts_(std::move(shifts)) {}

double CellTests::column_share(int a, int b) const {
  return (sizes_[a] - (a == b)) / (n_ - 1);
}

Table CellTests::expected(const Table& counts) const {
  if (method_ == CellMethod::kDixon) return means_;
  const std::vector<double> columns = counts.column_sums();
  Table expected(counts.classes);
  for (int b = 0; b < counts.classes; ++b) {
    for (int a = 0; a < counts.classes; ++a) {
      expected(a, b) = column_share(a, b) * columns[b];
    }
  }
  return expected;
}

CellCounts CellTests::beside(const Table& counts) const {
  CellCounts cells{counts, expected(counts), variances_};
  if (!shifts_) return cells;
  // So one freak meeting of two clumps swells its own variance.
  for (std::size_t i = 0; i < counts.cells.size(); ++i) {
    const double weight = shifts_->own_weights.cells[i];
    const double excess = counts.cells[i] - means_.cells[i];
    double& variance = cells.variances.cells[i];
    cells.expected.cells[i] += weight * excess;
    if (variance > 0)
      variance = (1 - weight) * (variance + weight * excess * excess);
  }
  const Table& means = cells.expected;
  auto& [seam, labelled] =
      cells.shifts.emplace(Allowances{{means, cells.variances}, means});
  if (!shifts_->seam) return cells;
  for (int b = 0; b < counts.classes; ++b) {
    for (int a = 0; a < counts.classes; ++a) {
      labelled(a, b) = shifts_->overlaps(a, b) * cell_of(sizes_, a, b).pairs();
      seam.means(a, b) *= shifts_->seam->means(a, b);
      seam.variances(a, b) *= shifts_->seam->variances(a, b);
    }
  }
  const double per_pair = counts.total() / labelled.total();
  for (double& pairs : labelled.cells) pairs *= per_pair;
  return cells;
}

std::vector<double> CellTests::scores(Score score, const Table& counts) const {
  return method_ == CellMethod::kDixon && !shifts_
             ? cell_scores(score, counts, means_, variances_)
             : beside(counts).scores(score);
}

ClassTests::ClassTests(GraphSums sums, const std::vector<double>& sizes,
                       Role role)
    : role_(role), n_(sums.n), sizes_(sizes) {
  // A column is a row of the graph with its links reversed.
  if (role == Role::kNeighbor) std::swap(sums.T, sums.Q);
  const Moments moments(sums);
  for (const double size : sizes) {
    const Class own{0, size};
    const Class rest{kRest, n_ - size};
    const Cell diagonal{own, own};
    const Cell others{own, rest};
    Row row;
    row.diagonal_mean = moments.mean(diagonal);
    row.total_mean = row.diagonal_mean + moments.mean(others);
    row.total_variance = moments.variance({diagonal, others});
    if (row.total_variance > 0) {
      row.slope = moments.covariance({diagonal}, {diagonal, others}) /
                  row.total_variance;
    }
    row.diagonal_variance =
        moments.variance({{own, own, 1 - row.slope}, {own, rest, -row.slope}});
    if (sizes.size() > 2) {
      // Off the diagonal, Cov(N(a, b), N(a, d)) = [b = d] x n_b + y n_b n_d.
      // The difference between two one-point classes has variance 2 x.
      row.spread_variance =
          moments.variance({{own, {1, 1}, 1}, {own, {2, 1}, -1}}) / 2;
    }
    rows_.push_back(row);
  }
}

std::vector<ChiSquare> ClassTests::test(const Table& counts) const {
  return role_ == Role::kBase ? test_rows(counts)
                              : test_rows(counts.transposed());
}

// For each row, how far the cells off the diagonal stray from the class sizes.
// The table is read in memory order.
std::vector<double> ClassTests::spreads_of(
    const Table& counts, const std::vector<double>& totals) const {
  std::vector<double> rates(totals.size());
  for (int a = 0; a < counts.classes; ++a) {
    rates[a] = (totals[a] - counts(a, a)) / (n_ - sizes_[a]);
  }
  std::vector<double> spreads(rates.size());
  for (int b = 0; b < counts.classes; ++b) {
    const double size = sizes_[b];
    const double weight = 1 / size;
    const double own = spreads[b];
    for (int a = 0; a < counts.classes; ++a) {
      const double deviation = counts(a, b) - rates[a] * size;
      spreads[a] += weight * deviation * deviation;
    }
    spreads[b] = own;
  }
  return spreads;
}

std::vector<ChiSquare> ClassTests::test_rows(const Table& counts) const {
  const std::vector<double> totals = counts.row_sums();
  const std::vector<double> spreads = spreads_of(counts, totals);
  std::vector<ChiSquare> results(rows_.size(), {0, 0});
  for (int a = 0; a < counts.classes; ++a) {
    const Row& row = rows_[a];
    auto& [statistic, df] = results[a];
    // How often a class serves as a neighbour is part of the question.
    if (role_ == Role::kNeighbor && row.total_variance > 0) {
      const double deviation = totals[a] - row.total_mean;
      statistic += deviation * deviation / row.total_variance;
      df += 1;
    }
    if (row.diagonal_variance > 0) {
      const double deviation = counts(a, a) - row.diagonal_mean -
                               row.slope * (totals[a] - row.total_mean);
      statistic += deviation * deviation / row.diagonal_variance;
      df += 1;
    }
    if (row.spread_variance > 0) {
      statistic += spreads[a] / row.spread_variance;
      df += counts.classes - 2;
    }
    if (df == 0) statistic = kUndefined;
  }
  return results;
}

}  // namespace nnct
