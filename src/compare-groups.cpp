// Bindings for R/compare-groups.R.
#include "convert.h"
#include "simulation/regrouping.h"

using namespace nnct;

namespace {

Eigen::ArrayXXd to_array(const Rcpp::NumericMatrix& values) {
  return Eigen::Map<const Eigen::ArrayXXd>(values.begin(), values.nrow(),
                                           values.ncol());
}

}  // namespace

// `units` holds the fields of Units. The estimates are cells by groups.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_compare_groups(const Rcpp::List& units,
                              const Rcpp::List& simulations,
                              const Rcpp::List& control) {
  const Engine engine(control);
  const GroupTests tests(
      {read<std::vector<int>>(units, "group"), read<int>(units, "groups"),
       read<bool>(units, "is_paired"), to_array(field(units, "quotients")),
       to_array(field(units, "variances"))});
  const Eigen::ArrayXXd& weights = tests.weights();
  const std::size_t cells = weights.rows();
  const std::size_t groups = tests.units().groups;
  std::vector<double> informed(cells * groups);
  std::vector<double> quotients = informed;
  std::vector<double> errors = informed;
  std::vector<double> noise;
  std::vector<double> df;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const std::vector<GroupEstimate> estimates =
        tests.estimates(static_cast<Eigen::Index>(cell));
    for (std::size_t g = 0; g < groups; ++g) {
      informed[cell + g * cells] = estimates[g].units;
      quotients[cell + g * cells] = estimates[g].quotient;
      errors[cell + g * cells] = estimates[g].se;
    }
    const NoiseTest test = test_against_noise(estimates);
    noise.push_back(test.statistic);
    df.push_back(test.df);
  }

  const Simulations runs = to_simulations(simulations);
  const Family<std::vector<int>> family{"cells",
                                        {runs.count},
                                        Joint::kStepDown,
                                        [&](const std::vector<int>& group) {
                                          Scores scores = tests.between(group);
                                          for (std::size_t cell = 0;
                                               cell < cells; ++cell) {
                                            if (df[cell] == 0)
                                              scores[cell] = kUndefined;
                                          }
                                          return scores;
                                        }};
  return Fields()
      .add("subjects", from_matrix(informed, cells))
      .add("quotient", from_matrix(quotients, cells))
      .add("se", from_matrix(errors, cells))
      .add(
          "weights",
          from_matrix({weights.data(), weights.data() + weights.size()}, cells))
      .add("noise", from_values(noise))
      .add("df", df)
      .add("simulated", from_p_values(monte_carlo(
                            tests.units().group, random_groups(tests.units()),
                            {family}, runs.seed, engine.workers())))
      .list();
}
