// The units' weights, and the groups' means: vignette("methods"), "Comparing
// groups".
#pragma once

#include <vector>

#include "groups/quotients.h"

namespace nnct {

// Numbers the parts that the units fall into, from 0.
struct Partition {
  explicit Partition(std::vector<int> of_unit);

  std::vector<std::vector<int>> members() const;
  Eigen::ArrayXd sums(const Eigen::ArrayXd& by_unit) const;

  // For each unit, the weighted mean of its part, or 0 without any weight.
  Eigen::ArrayXd means(const Eigen::ArrayXd& values,
                       const Eigen::ArrayXd& weights) const;

  std::vector<int> of_unit;
  int parts;
};

// Groups are compared within blocks. A subject that is seen in several groups
// is a block, and a study without blocks is one.
struct Design {
  Partition groups;
  Partition subjects;
  Partition blocks;
  Eigen::ArrayXXd covariates;  // units by columns, without an intercept
};

// The weights ignore the groups, so they are the same in every permutation.
ByUnit weigh(const Quotients& quotients, const Design& design,
             const Workers& workers);

// The second of two groups less the first, as Welch would have it.
struct Difference {
  Difference(const Eigen::ArrayXd& values, const Eigen::ArrayXd& variances,
             const Eigen::ArrayXd& weights, const Design& design);

  double se;
  double df;
};

// Of one cell, by group.
struct GroupEstimates {
  GroupEstimates(const Eigen::ArrayXd& values, const Eigen::ArrayXd& variances,
                 const Eigen::ArrayXd& weights, const Design& design);

  Eigen::ArrayXd units;  // that have a say
  Eigen::ArrayXd means;  // at the mean of the blocks and covariates
  Eigen::ArrayXd noise;  // their variance from labelling alone
  Eigen::ArrayXd se;
  Eigen::ArrayXd df;  // of that
};

// A chi-square of the differences against labelling noise alone.
struct NoiseTest {
  explicit NoiseTest(const GroupEstimates& estimates);

  double statistic = 0;
  double df = -1;
};

}  // namespace nnct
