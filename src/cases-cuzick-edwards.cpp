// Bindings for R/cases-cuzick-edwards.R.
#include <cmath>

#include "bridge/tables.h"
#include "cases/case_tests.h"

using namespace nnct;

// Class 1 of the `job` holds the cases. `request` holds the alternative, a seed
// if the data are not to give one, and a function that plans the simulations
// once it knows of any doubts.
// [[Rcpp::export(rng = false)]]
SEXP cpp_cuzick_edwards(SEXP job, SEXP request, SEXP control) {
  const Engine engine(control);
  const Sample sample = to_sample(job);
  CaseTests cases(sample, to_alternative(request), engine.workers());
  const LabelledGraph& map = cases.found;
  std::vector<double> controls;
  for (const Table& table : cases.tables) controls.push_back(table(0, 1));
  const std::vector<double> z = cases.tests.z(cases.tables);
  Fields fields;
  fields
      .add("cases", Fields()
                        .add("observed", case_counts(cases.tables))
                        .add("expected", cases.moments.means)
                        .add("z", from_values(z))
                        .add("doubt", from_doubt(cases.doubt_of_cases()))
                        .list())
      .add("rings", Fields()
                        .add("observed", Rings::counts(cases.tables))
                        .add("expected", cases.rings.means)
                        .add("variance", cases.rings.variances)
                        .add("z", from_values(cases.rings.z(cases.tables)))
                        .add("doubt", from_doubt(cases.doubt_of_rings()))
                        .list())
      .add("covariance",
           from_matrix(cases.moments.covariance, cases.tables.size()))
      .add("controls", controls)
      .add("without",
           from_without_tiles(without_tiles(
               {map.graph, map.labels, map.strata,
                find_tiles(sample.points, map.rows, engine.workers()), 2},
               engine.workers())))
      .add("census", from_census(cases.found.census))
      .add("mean_distance", cases.found.mean_distance)
      .add("tied_points", cases.found.tied_points)
      .add("median_distance", cases.median_distances(engine.workers()));
  if (std::isnan(z.back())) return fields.list();
  const Plans plans = to_plans(call_r(field(request, "plan"), fields.list()));
  if (plans.empty()) return fields.list();
  const auto found =
      cases.simulate(plans, to_seed(field(request, "seed")), engine.workers());
  return fields.add("simulated", from_p_values(found, plans)).list();
}
