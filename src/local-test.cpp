// Bindings for R/local-test.R.
#include "bridge/points.h"
#include "local/local_tests.h"

using namespace nnct;

// `is_marked` has a value for each class. The results are by row.
// [[Rcpp::export(rng = false)]]
SEXP cpp_local_tests(SEXP job, SEXP is_marked, SEXP plans, SEXP seed,
                     SEXP control) {
  const Engine engine(control);
  const LabelledGraph found(to_sample(job), engine.workers());
  const std::vector<LocalTest> tests = local_tests(
      found, from_r<std::vector<bool>>(is_marked), to_plans(plans).at(0).second,
      to_seed(seed), engine.workers());
  const auto column = [&](double LocalTest::*part) {
    return from_values(parts_of(tests, part));
  };
  return Fields()
      .add("observed", column(&LocalTest::observed))
      .add("expected", column(&LocalTest::expected))
      .add("p_value", column(&LocalTest::p_value))
      .add("least_p_value", column(&LocalTest::least_p_value))
      .add("is_simulated", parts_of(tests, &LocalTest::is_simulated))
      .add("census", from_census(found.census))
      .list();
}
