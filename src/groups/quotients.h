// Each subject's value in each cell: vignette("methods"), "Comparing groups".
#pragma once

#include "runtime/eigen.h"
#include "runtime/workers.h"

namespace nnct {

// Cells by units. A unit is what one subject has in one group.
using ByUnit = Eigen::ArrayXXd;

// The counts of each unit, with their moments under the null.
struct UnitTables {
  int classes;
  ByUnit observed;
  ByUnit expected;
  ByUnit variances;
};

struct Quotients {
  ByUnit values;
  ByUnit variances;  // from labelling alone; 0 where the unit has no say
  // By cell: what to multiply the values by, for 1 to mean random mixing.
  Eigen::ArrayXd scale;
};

// Observed over expected.
Quotients plain_quotients(const UnitTables& tables);

// Each table against the pattern that all share, at the same class shares.
Quotients standardised_quotients(const UnitTables& tables,
                                 const Workers& workers);

// For contact: how many times as dense the neighbour class would have to be
// around the base class as around the others. A count is of so many `bases`.
Quotients contact_ratios(const UnitTables& tables, const ByUnit& bases);

}  // namespace nnct
