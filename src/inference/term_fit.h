// How the classes differ in the terms of their covariates: vignette("methods"),
// "Covariates".
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "inference/terms.h"
#include "runtime/eigen.h"

namespace nnct {

constexpr double kNegligible = 1e-8;

// Some consecutive places.
struct Run {
  Eigen::Index first;
  Eigen::Index last;

  Eigen::Index size() const { return last - first; }
};

// The strata and the classes of the places that have terms.
struct Places {
  Places(const Described& table, const std::vector<int>& rows) {
    Pace pace;
    for (Eigen::Index i = 0; i < static_cast<Eigen::Index>(rows.size()); ++i) {
      if (i == 0 || table.stratum(rows[i]) != table.stratum(rows[i - 1]))
        strata.push_back({i, i});
      ++strata.back().last;
      stratum.push_back(static_cast<int>(strata.size()) - 1);
      label.push_back(table.class_codes[rows[i]] - 1);
      sizes.resize(std::max<std::size_t>(sizes.size(), label.back() + 1));
      ++sizes[label.back()];
      pace();
    }
  }

  std::vector<Run> strata;
  std::vector<int> stratum;   // by place, from 0
  std::vector<int> label;     // likewise
  std::vector<double> sizes;  // of the classes
};

// The columns of `count` values that some places have.
struct TermSource {
  Eigen::Index count;
  std::function<void(std::size_t place, double* values)> write;

  // Calls `use(first, block)` with those of a run's places.
  void for_blocks(
      Run run,
      const std::function<void(Eigen::Index, Eigen::MatrixXd&)>& use) const {
    Eigen::MatrixXd block;
    for (Eigen::Index first = run.first; first < run.last;
         first += block.cols()) {
      block.resize(count, std::min<Eigen::Index>(256, run.last - first));
      for (Eigen::Index i = 0; i < block.cols(); ++i)
        write(first + i, block.col(i).data());
      use(first, block);
      checkpoint();
    }
  }
};

inline Run run_of(const Block& block) {
  return {static_cast<Eigen::Index>(block.begin),
          static_cast<Eigen::Index>(block.end)};
}

// What the terms do within the strata.
struct Spread {
  // The covariance of the first terms may be `known`.
  Spread(const TermSource& terms, const Places& places,
         const Eigen::MatrixXd& known, const Workers& workers);

  Eigen::MatrixXd means;  // by stratum
  Eigen::MatrixXd covariance;
  Eigen::MatrixXd sums;  // by class
};

// A power of a symmetric matrix, without the directions that it lacks.
Eigen::MatrixXd power_of(const Eigen::MatrixXd& symmetric, double power);

// The least-squares fit of the classes to orthonormal terms.
class TermFit {
 public:
  TermFit(const Terms& terms, const Spread& spread, const Places& places);

  // Columns that turn a point's terms into its fitted values. A term drops out
  // unless it tells more than `caution` times what noise might.
  Eigen::MatrixXd scores(double caution) const;

  // Columns that turn them into the `most` widest directions of those values at
  // a caution of 1, each with a variance of 1.
  Eigen::MatrixXd leading_scores(Eigen::Index most) const;

 private:
  Eigen::MatrixXd shrunk_slopes(double caution) const;

  Eigen::MatrixXd basis_;
  Eigen::MatrixXd slopes_;  // each class's sums, over the root of its size
};

}  // namespace nnct
