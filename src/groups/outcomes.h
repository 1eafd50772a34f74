// Whether the subjects' values go with an outcome: vignette("methods"), "A
// subject's outcome".
#pragma once

#include "groups/estimates.h"
#include "simulation/monte_carlo.h"

namespace nnct {

struct Outcome {
  Eigen::ArrayXd residuals;    // of its fit on the covariates and blocks
  Eigen::ArrayXXd covariates;  // units by columns, without an intercept
};

struct OutcomeTest {
  PValues p;
  std::vector<double> z;        // by cell; undefined if its values do not vary
  std::vector<double> noise_z;  // against labelling noise alone
  ByUnit evidence;  // the weighted residuals, which Z relates to the outcome
};

OutcomeTest test_outcome(const Quotients& quotients, const ByUnit& weights,
                         const Partition& blocks, const Outcome& outcome,
                         Simulations simulations, const Workers& workers);

}  // namespace nnct
