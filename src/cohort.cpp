// Bindings for R/cohort.R and its two verbs. Matrices are cells by units, or by
// groups.
#include "bridge/values.h"
#include "groups/outcomes.h"
#include "groups/regrouping.h"

using namespace nnct;

namespace {

ByUnit to_array(SEXP list, const char* name) {
  SEXP values = field(list, name);
  require_intact(Rf_isMatrix(values));
  return Eigen::Map<const ByUnit>(reals(values).first, Rf_nrows(values),
                                  Rf_ncols(values));
}

SEXP from_array(const ByUnit& values) {
  return from_matrix({values.data(), values.data() + values.size()},
                     values.rows());
}

Design to_design(SEXP design) {
  const auto part = [&](const char* name) {
    return Partition(read<std::vector<int>>(design, name));
  };
  return {part("group"), part("subject"), part("block"),
          to_array(design, "covariates")};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_quotients(SEXP sums, SEXP design, bool standardise, SEXP control) {
  const Engine engine(control);
  const UnitTables tables{
      read<int>(sums, "classes"), to_array(sums, "observed"),
      to_array(sums, "expected"), to_array(sums, "variance")};
  const Quotients quotients =
      !standardise ? plain_quotients(tables)
      : Rf_isNull(field(sums, "bases"))
          ? standardised_quotients(tables, engine.workers())
          : contact_ratios(tables, to_array(sums, "bases"));
  return Fields()
      .add("value", from_array(quotients.values))
      .add("variance", from_array(quotients.variances))
      .add("weight",
           from_array(weigh(quotients, to_design(design), engine.workers())))
      .add("scale", from_array(quotients.scale))
      .list();
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_estimate_groups(SEXP quotients, SEXP layout, SEXP control) {
  const Engine engine(control);
  const Design design = to_design(layout);
  const ByUnit values = to_array(quotients, "value");
  const ByUnit variances = to_array(quotients, "variance");
  const ByUnit weights = to_array(quotients, "weight");
  ByUnit units(values.rows(), design.groups.parts);
  ByUnit means = units;
  ByUnit errors = units;
  ByUnit error_df = units;
  std::vector<double> noise;
  std::vector<double> df;
  for (Eigen::Index cell = 0; cell < values.rows(); ++cell) {
    const GroupEstimates groups(values.row(cell), variances.row(cell),
                                weights.row(cell), design);
    units.row(cell) = groups.units;
    means.row(cell) = groups.means;
    errors.row(cell) = groups.se;
    error_df.row(cell) = groups.df;
    const NoiseTest test(groups);
    noise.push_back(test.df > 0 ? test.statistic : kUndefined);
    df.push_back(test.df);
    checkpoint();
  }
  return Fields()
      .add("subjects", from_array(units))
      .add("mean", from_array(means))
      .add("se", from_array(errors))
      .add("se_df", from_array(error_df))
      .add("noise", from_values(noise))
      .add("df", df)
      .list();
}

// For a design of two groups.
// [[Rcpp::export(rng = false)]]
SEXP cpp_difference(SEXP quotients, SEXP layout, SEXP control) {
  const Engine engine(control);
  const Design design = to_design(layout);
  const ByUnit values = to_array(quotients, "value");
  const ByUnit variances = to_array(quotients, "variance");
  const ByUnit weights = to_array(quotients, "weight");
  std::vector<Difference> found;
  for (Eigen::Index cell = 0; cell < values.rows(); ++cell, checkpoint()) {
    found.emplace_back(values.row(cell), variances.row(cell), weights.row(cell),
                       design);
  }
  return Fields()
      .add("se", from_values(parts_of(found, &Difference::se)))
      .add("df", from_values(parts_of(found, &Difference::df)))
      .list();
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_permute_groups(SEXP quotients, SEXP design, SEXP simulations,
                        SEXP control) {
  const Engine engine(control);
  return from_p_values(test_groups(
      to_array(quotients, "value"), to_array(quotients, "weight"),
      to_design(design), to_simulations(simulations), engine.workers()));
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_permute_outcome(SEXP quotients, SEXP design, SEXP model,
                         SEXP simulations, SEXP control) {
  const Engine engine(control);
  const OutcomeTest test = test_outcome(
      {to_array(quotients, "value"), to_array(quotients, "variance"), {}},
      to_array(quotients, "weight"), to_design(design).blocks,
      {to_array(model, "residuals"), to_array(model, "covariates")},
      to_simulations(simulations), engine.workers());
  return Fields()
      .add("permuted", from_p_values(test.p))
      .add("z", from_values(test.z))
      .add("noise", from_values(test.noise_z))
      .add("evidence", from_array(test.evidence))
      .list();
}
