#include "inference/matching.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "runtime/bucket_sort.h"
#include "runtime/eigen.h"

namespace nnct {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kNegligible = 1e-8;

// The weight of the covariates themselves, which decide where the classes give
// no lead.
constexpr double kPlainWeight = 0.2;

// Further or narrower directions would cost time, and hardly ever decide a cut.
constexpr Index kMostDirections = 12;
constexpr double kLeastVariance = 1e-4;  // as a share of the widest one's

// Some consecutive places.
struct Run {
  Index first;
  Index last;

  Index size() const { return last - first; }
};

// Calls `use(first, block)` with the terms of a run's places, a column each.
template <class Use>
void for_blocks(const Terms& terms, Run run, Use use) {
  MatrixXd block;
  for (Index first = run.first; first < run.last; first += block.cols()) {
    block.resize(terms.count(), std::min<Index>(256, run.last - first));
    for (Index i = 0; i < block.cols(); ++i)
      terms.write(first + i, block.col(i).data());
    use(first, block);
    checkpoint();
  }
}

Run run_of(const Block& block) {
  return {static_cast<Index>(block.begin), static_cast<Index>(block.end)};
}

// What the terms do within the strata.
struct Spread {
  MatrixXd covariance;
  MatrixXd slopes;  // each class's sums, over the root of its size
};

Spread spread_of(const Terms& terms, const std::vector<Run>& strata,
                 const int* class_codes, const Workers& workers) {
  const Index count = terms.count();
  const std::vector<int>& rows = terms.rows();
  MatrixXd means = MatrixXd::Zero(count, static_cast<Index>(strata.size()));
  std::vector<int> stratum_at(rows.size());
  workers.during(0, 0, 1).run(strata.size(), 1, [&](const Block& block) {
    const Run run = strata[block.index];
    const auto own = static_cast<int>(block.index);
    std::fill(stratum_at.begin() + run.first, stratum_at.begin() + run.last,
              own);
    for_blocks(terms, run, [&](Index /*first*/, const MatrixXd& values) {
      means.col(own) +=
          values.rowwise().sum() / static_cast<double>(run.size());
    });
  });
  std::vector<double> sizes;
  for (const int row : rows) {
    sizes.resize(std::max<std::size_t>(sizes.size(), class_codes[row]));
    ++sizes[class_codes[row] - 1];
  }
  const Index width = count + static_cast<Index>(sizes.size());
  std::vector<double> totals = workers.sum(
      rows.size(), 2048, count * width,
      [&](const Block& block, std::vector<double>& own) {
        Eigen::Map<MatrixXd> sums(own.data(), count, width);
        for_blocks(terms, run_of(block), [&](Index first, MatrixXd& values) {
          for (Index i = 0; i < values.cols(); ++i) {
            values.col(i) -= means.col(stratum_at[first + i]);
            sums.col(count + class_codes[rows[first + i]] - 1) += values.col(i);
          }
          sums.leftCols(count) += product(values, transposed(values));
        });
      });
  // Sorted, so that the order of the classes has no say in any rounding.
  std::vector<std::vector<double>> slopes;
  for (std::size_t a = 0; a < sizes.size(); ++a) {
    if (sizes[a] == 0) continue;
    const double* sums = &totals[count * (count + a)];
    for (double& sum : slopes.emplace_back(sums, sums + count))
      sum /= std::sqrt(sizes[a]);
  }
  std::sort(slopes.begin(), slopes.end());
  Spread spread{Eigen::Map<MatrixXd>(totals.data(), count, count) /
                    static_cast<double>(rows.size()),
                MatrixXd(count, slopes.size())};
  for (Index a = 0; a < spread.slopes.cols(); ++a)
    std::copy(slopes[a].begin(), slopes[a].end(), spread.slopes.col(a).data());
  return spread;
}

// A power of a symmetric matrix, without the directions that it lacks.
MatrixXd power_of(const MatrixXd& symmetric, double power) {
  auto [values, vectors] = spectrum_of(symmetric);
  for (Index i = 0; i < values.size(); ++i)
    vectors.col(i) *=
        values[i] > kNegligible ? std::pow(values[i], power / 2) : 0;
  checkpoint();
  return product(vectors, transposed(vectors));
}

// Columns that make the terms orthonormal, each block against those before it.
// The symmetric root keeps a term near what it was.
MatrixXd orthonormal_basis(const Terms& terms, const MatrixXd& covariance) {
  MatrixXd basis = MatrixXd::Zero(terms.count(), terms.count());
  Index first = 0;
  for (const Index end : terms.ends()) {
    if (end == first) continue;
    MatrixXd block = MatrixXd::Zero(terms.count(), end - first);
    for (Index term = first; term < end; ++term) {
      const double size = std::sqrt(covariance(term, term));
      if (size > kNegligible) block(term, term - first) = 1 / size;
    }
    block -=
        product(basis, product(transposed(basis), product(covariance, block)));
    const MatrixXd own = product(transposed(block), product(covariance, block));
    basis.middleCols(first, end - first) = product(block, power_of(own, -0.5));
    first = end;
  }
  return basis;
}

// Rows that turn a point's terms into its place: mostly along the directions in
// which the classes differ.
MatrixXd directions_of(const Terms& terms, const Spread& spread) {
  const MatrixXd& covariance = spread.covariance;
  const MatrixXd basis = orthonormal_basis(terms, covariance);
  MatrixXd slopes = product(transposed(basis), spread.slopes);
  // The squares of an idle term add up to about a chi-squared.
  const auto df = static_cast<double>(slopes.cols() - 1);
  const double noise = df + 2 * std::sqrt(df);
  for (Index term = 0; term < slopes.rows(); ++term)
    slopes.row(term) *=
        1 - noise / std::max(noise, slopes.row(term).squaredNorm());
  const MatrixXd scores = product(basis, slopes);
  MatrixXd metric = product(scores, transposed(scores));
  const double variance = metric.cwiseProduct(covariance).sum();
  if (variance > 0) metric /= variance;
  metric.diagonal().head(terms.ends()[0]).array() +=
      kPlainWeight * kPlainWeight;

  const MatrixXd root = power_of(metric, 0.5);
  const auto [values, vectors] =
      spectrum_of(product(root, product(covariance, root)));
  const double least = kLeastVariance * values.maxCoeff();
  const Index kept =
      std::clamp<Index>((values.array() > least).count(), 1, kMostDirections);
  return product(transposed(vectors.rightCols(kept)), root);
}

// Halves runs of places, each along its principal axis, until they are small.
class Halving {
 public:
  Halving(MatrixXd places, std::vector<int> rows, Index least)
      : places_(std::move(places)),
        rows_(std::move(rows)),
        least_(least),
        is_first_(rows_.size()) {}

  void cut(std::vector<Run> runs, const Workers& workers) {
    for (const Run& run : runs) is_first_[run.first] = 1;
    while (!runs.empty()) {
      std::vector<std::vector<Run>> large(runs.size());
      workers.run(runs.size(), 1, [&](const Block& block) {
        large[block.index] = cut_small(runs[block.index]);
      });
      runs.clear();
      for (std::vector<Run>& own : large) append(runs, std::move(own));
    }
  }

  // Gives the sets the numbers that follow `last`.
  void number(int last, std::vector<int>& by_row) const {
    for (std::size_t i = 0; i < rows_.size(); ++i)
      by_row[rows_[i]] = last += is_first_[i];
  }

 private:
  using Direction =
      Eigen::Matrix<double, Eigen::Dynamic, 1, 0, kMostDirections>;

  // Cuts the run, and its small parts too. Gives the others, to be shared out.
  std::vector<Run> cut_small(Run whole) {
    constexpr Index kLarge = 4096;
    std::vector<Run> large;
    for (std::vector<Run> runs{whole}; !runs.empty();) {
      const Run run = runs.back();
      runs.pop_back();
      const Index middle = run.size() < 2 * least_ ? 0 : halve(run);
      if (middle == 0) continue;
      is_first_[middle] = 1;
      for (const Run part : {Run{run.first, middle}, Run{middle, run.last}})
        (part.size() > kLarge ? large : runs).push_back(part);
    }
    return large;
  }

  // Of places that are centred. The axis is slow to settle only where another
  // is about as good.
  Direction principal_axis(Run run, Index step) const {
    const Index size = places_.rows();
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMostDirections,
                  kMostDirections>
        products(size, size);
    products.setZero();
    Pace pace;
    for (Index i = run.first; i < run.last; i += step, pace(size)) {
      const auto place = places_.col(i);
      for (Index j = 0; j < size; ++j) products.col(j) += place[j] * place;
    }
    Index widest = 0;
    products.diagonal().maxCoeff(&widest);
    Direction axis = products.col(widest);
    for (int round = 0; round < 16; ++round)
      axis = products.lazyProduct(axis.normalized().eval()).eval();
    return axis.normalized();
  }

  // Sorts the run along its axis, and gives the cut that leaves the least
  // spread. That is 0 if every cut would part equal places.
  Index halve(Run run) {
    const Index n = run.size();
    auto own = places_.middleCols(run.first, n);
    Direction centre = Direction::Zero(own.rows());
    for (Index i = 0; i < n; ++i) centre += own.col(i);
    own.colwise() -= Direction(centre / static_cast<double>(n));
    // Some of the places tell the axis, unless they leave no cut.
    const Index step = 1 + n / 512;
    const Index middle = halve_along(principal_axis(run, step), run);
    if (middle > 0 || step == 1) return middle;
    return halve_along(principal_axis(run, 1), run);
  }

  Index halve_along(const Direction& axis, Run run) {
    const Index n = run.size();
    auto own = places_.middleCols(run.first, n);
    std::vector<Numbered> along(n);
    Pace pace;
    for (int i = 0; i < n; ++i, pace()) along[i] = {axis.dot(own.col(i)), i};
    bucket_sort(along);
    Index best = 0;
    double most = 0;
    double below = 0;
    for (Index cut = 1; cut <= n - least_; ++cut) {
      below += along[cut - 1].first;
      const double gain = below * below / static_cast<double>(cut * (n - cut));
      if (cut >= least_ && gain > most &&
          along[cut].first - along[cut - 1].first > 1e-9) {
        most = gain;
        best = cut;
      }
    }
    if (best == 0) return 0;
    const MatrixXd places = own;
    const std::vector<int> rows(rows_.begin() + run.first,
                                rows_.begin() + run.last);
    for (Index i = 0; i < n; ++i, pace()) {
      own.col(i) = places.col(along[i].second);
      rows_[run.first + i] = rows[along[i].second];
    }
    return run.first + best;
  }

  MatrixXd places_;  // a column each
  std::vector<int> rows_;
  Index least_;
  std::vector<std::uint8_t> is_first_;  // of its set
};

// Gives a set to each stratum that is too small to cut, or has one class. The
// rows of the others get 0.
std::vector<int> whole_strata(const Described& table, int least) {
  struct Stratum {
    int size;
    int first_class;
    bool is_mixed;
    int set;
  };
  const auto size = static_cast<int>(table.size);
  std::vector<Stratum> strata;
  Pace pace;
  for (int row = 0; row < size; ++row, pace()) {
    strata.resize(std::max<std::size_t>(strata.size(), table.stratum(row)));
    Stratum& own = strata[table.stratum(row) - 1];
    if (own.size++ == 0) own.first_class = table.class_codes[row];
    own.is_mixed |= own.first_class != table.class_codes[row];
  }
  int last = 0;
  for (Stratum& own : strata) {
    if (own.size > 0 && (own.size < 2 * least || !own.is_mixed))
      own.set = ++last;
  }
  std::vector<int> sets(size);
  for (int row = 0; row < size; ++row, pace())
    sets[row] = strata[table.stratum(row) - 1].set;
  return sets;
}

}  // namespace

std::vector<int> matched_sets(const Described& table, int least,
                              const Workers& workers) {
  std::vector<int> sets = whole_strata(table, least);
  std::vector<int> rows;
  for (std::size_t row = 0; row < sets.size(); ++row) {
    if (sets[row] == 0) rows.push_back(static_cast<int>(row));
  }
  if (rows.empty()) return sets;
  const Terms terms(table, rows, workers.during(0, 1, 4));
  rows = terms.rows();
  std::vector<Run> strata;
  for (Index i = 0; i < static_cast<Index>(rows.size()); ++i) {
    if (i == 0 || table.stratum(rows[i]) != table.stratum(rows[i - 1]))
      strata.push_back({i, i});
    ++strata.back().last;
  }

  MatrixXd places = MatrixXd::Zero(1, static_cast<Index>(rows.size()));
  if (terms.count() > 0) {
    const MatrixXd directions = directions_of(
        terms,
        spread_of(terms, strata, table.class_codes, workers.during(1, 2, 4)));
    places.resize(directions.rows(), places.cols());
    workers.during(2, 3, 4).run(rows.size(), 2048, [&](const Block& block) {
      for_blocks(terms, run_of(block),
                 [&](Index first, const MatrixXd& values) {
                   places.middleCols(first, values.cols()) =
                       product(directions, values);
                 });
    });
  }
  Halving halving(std::move(places), std::move(rows), least);
  halving.cut(std::move(strata), workers.during(3, 3, 4));
  halving.number(*std::max_element(sets.begin(), sets.end()), sets);
  return sets;
}

}  // namespace nnct
