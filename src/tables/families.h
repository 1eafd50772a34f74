// The families of tests that a simulated table is scored by.
#ifndef NNCT_TABLES_FAMILIES_H
#define NNCT_TABLES_FAMILIES_H

#include <string>

#include "simulation/monte_carlo.h"
#include "tables/table_tests.h"

namespace nnct {

// How cells are scored and judged together, by the user's `adjust`.
struct CellRule {
  CellRule(const std::string& adjust, Alternative alternative);

  Alternative alternative;
  Joint joint = Joint::kNone;
  Score score = Score::kZ;
};

Method method_named(const std::string& name);

// `name` is that of a method, or "cells", "classes", "diagonal" or "combined".
Family<TestedTable> table_family(const std::string& name, Plan plan,
                                 const CellRule& rule);

// For a simulation that the user gave no seed.
Seed seed_of(const TestedTable& table);

}  // namespace nnct

#endif
