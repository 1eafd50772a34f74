// Bindings for R/local-test.R.
#include "sample.h"
#include "simulation/local_tests.h"
#include "simulation/relabelling.h"

using namespace nnct;

// `is_marked` has a value for each class. The results are by row.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_local_tests(const Rcpp::List& job,
                           const std::vector<bool>& is_marked,
                           const Rcpp::List& plans, SEXP seed,
                           const Rcpp::List& control) {
  const Engine engine(control);
  Sample sample(job);
  sample.connect(engine.workers());
  const Graph& graph = sample.found.graph;
  Labels labels = sample.labels;
  double places = 0;
  for (std::size_t point = 0; point < labels.size(); ++point) {
    labels[point] = is_marked.at(labels[point]);
    places += static_cast<double>(labels[point] * (point % 4093));
  }
  const Strata strata(
      sample.strata ? sample.strata->by_point() : Array<int>(labels.size(), 0),
      labels, 2);
  const std::vector<LocalTest> tests = local_tests(
      graph, labels, strata, to_plans(plans).at("points"),
      to_seed(seed).value_or(seed_from({places})), engine.workers());

  const auto by_row = [&](double LocalTest::*value) {
    std::vector<double> values(tests.size());
    for (std::size_t i = 0; i < tests.size(); ++i) {
      values[sample.found.rows[i]] = tests[i].*value;
    }
    return from_values(values);
  };
  const auto is_simulated = [](const LocalTest& test) {
    return test.is_simulated;
  };
  return Fields()
      .add("observed", by_row(&LocalTest::observed))
      .add("expected", by_row(&LocalTest::expected))
      .add("p_value", by_row(&LocalTest::p_value))
      .add("least_p_value", by_row(&LocalTest::least_p_value))
      .add("is_simulated",
           std::any_of(tests.begin(), tests.end(), is_simulated))
      .add("census", from_census(sample.census))
      .list();
}
