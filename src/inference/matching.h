// Sets of points whose covariates make them about as likely to be of each
// class: vignette("methods"), "Covariates".
#pragma once

#include <vector>

#include "inference/terms.h"

namespace nnct {

// The set of each row, from 1. Sets lie within the strata, and have at least
// `least` rows unless their stratum has fewer. They have more where the classes
// clump. A stratum of one class is one set, and its covariates are not read.
std::vector<int> matched_sets(const Described& table, int least,
                              const Workers& workers);

}  // namespace nnct
