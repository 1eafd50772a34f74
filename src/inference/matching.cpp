#include "inference/matching.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

#include "inference/clumping.h"
#include "runtime/bucket_sort.h"

namespace nnct {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// The weight of the covariates themselves, which decide where the classes give
// no lead.
constexpr double kPlainWeight = 0.2;

// Further or narrower directions would cost time, and hardly ever decide a cut.
constexpr Index kMostDirections = 12;
constexpr double kLeastVariance = 1e-4;  // as a share of the widest one's

// Rows that turn a point's terms into its place: mostly along the directions in
// which the classes differ.
MatrixXd directions_of(const Terms& terms, const MatrixXd& covariance,
                       const MatrixXd& scores) {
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
  // A run, and the fewest places that a cut may leave on either side.
  struct Part : Run {
    Index least;
  };

  Halving(MatrixXd places, std::vector<int> rows)
      : places_(std::move(places)),
        rows_(std::move(rows)),
        is_first_(rows_.size()) {}

  void cut(std::vector<Part> runs, const Workers& workers) {
    for (const Part& run : runs) is_first_[run.first] = 1;
    while (!runs.empty()) {
      std::vector<std::vector<Part>> large(runs.size());
      workers.run(runs.size(), 1, [&](const Block& block) {
        large[block.index] = cut_small(runs[block.index]);
      });
      runs.clear();
      for (std::vector<Part>& own : large) append(runs, std::move(own));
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
  std::vector<Part> cut_small(Part whole) {
    constexpr Index kLarge = 4096;
    std::vector<Part> large;
    for (std::vector<Part> runs{whole}; !runs.empty();) {
      const Part run = runs.back();
      runs.pop_back();
      const Index middle = run.size() < 2 * run.least ? 0 : halve(run);
      if (middle == 0) continue;
      is_first_[middle] = 1;
      for (const Part part : {Part{{run.first, middle}, run.least},
                              Part{{middle, run.last}, run.least}})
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
  Index halve(Part run) {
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

  Index halve_along(const Direction& axis, Part run) {
    const Index n = run.size();
    auto own = places_.middleCols(run.first, n);
    std::vector<Numbered> along(n);
    Pace pace;
    for (int i = 0; i < n; ++i, pace()) along[i] = {axis.dot(own.col(i)), i};
    bucket_sort(along);
    Index best = 0;
    double most = 0;
    double below = 0;
    for (Index cut = 1; cut <= n - run.least; ++cut) {
      below += along[cut - 1].first;
      const double gain = below * below / static_cast<double>(cut * (n - cut));
      if (cut >= run.least && gain > most &&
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
  const auto size = static_cast<int>(table.points.size);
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
  const Terms terms(table, rows, workers.during(0, 1, 5));
  rows = terms.rows();
  const Places members(table, rows);

  MatrixXd places = MatrixXd::Zero(1, static_cast<Index>(rows.size()));
  double clumping = 0;
  if (terms.count() > 0) {
    const auto write = [&](std::size_t place, double* values) {
      terms.write(place, values);
    };
    const TermSource source{terms.count(), write};
    const Spread spread(source, members, {}, workers.during(1, 2, 5));
    const TermFit fit(terms, spread, members);
    clumping = clumping_left(table.points, terms, members, spread, fit,
                             workers.during(2, 3, 5));
    const MatrixXd directions =
        directions_of(terms, spread.covariance, fit.scores(1 + 3 * clumping));
    places.resize(directions.rows(), places.cols());
    workers.during(3, 4, 5).run(rows.size(), 2048, [&](const Block& block) {
      source.for_blocks(run_of(block), [&](Index first,
                                           const MatrixXd& values) {
        places.middleCols(first, values.cols()) = product(directions, values);
      });
    });
  }
  // Points that are alike are often neighbours, so small sets would take up the
  // very clumping that is to be measured. But with less than a handful of sets,
  // a stratum would hardly allow for the covariates.
  const Index wanted = least + std::lround(100 * clumping);
  std::vector<Halving::Part> parts;
  parts.reserve(members.strata.size());
  for (const Run run : members.strata)
    parts.push_back({run, std::clamp<Index>(run.size() / 8, least, wanted)});
  Halving halving(std::move(places), std::move(rows));
  halving.cut(std::move(parts), workers.during(4, 4, 5));
  halving.number(*std::max_element(sets.begin(), sets.end()), sets);
  return sets;
}

}  // namespace nnct
