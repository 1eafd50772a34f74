// Bindings for R/curve.R.
#include "bridge/points.h"
#include "curves/envelope.h"
#include "curves/nulls.h"

using namespace nnct;

namespace {

SEXP simulated_part(const std::vector<Curve>& curves) {
  SEXP matrix = new_matrix(curves.front().size(), curves.size() - 1);
  double* next = REAL(matrix);
  for (std::size_t i = 1; i < curves.size(); ++i) {
    next = std::copy(curves[i].begin(), curves[i].end(), next);
  }
  return matrix;
}

CurveEstimator to_estimator(SEXP request, const Window& window) {
  return {window,
          to_enum<Correction>(read<std::string>(request, "correction"),
                              {"isotropic", "translation", "none"}),
          read<std::vector<double>>(request, "r"),
          read_optional<double>(request, "bandwidth")};
}

// The observed curve, and how it compares with any simulated ones. Those may be
// judged in another form than they were `drawn` in.
Fields from_curves(const std::vector<Curve>& curves,
                   const std::vector<Curve>& drawn, SEXP request,
                   const Workers& workers) {
  Fields fields;
  fields.add("estimate", curves.front());
  if (curves.size() == 1) return fields;
  const Envelope envelope =
      make_envelope(curves, read<int>(request, "rank"),
                    1 - read<double>(request, "level"), workers);
  fields.add("lower", envelope.pointwise.lower)
      .add("upper", envelope.pointwise.upper)
      .add("global_lower", envelope.global.lower)
      .add("global_upper", envelope.global.upper)
      .add("p_value", envelope.p_value);
  if (read<bool>(request, "keep_simulations"))
    fields.add("simulated", simulated_part(drawn));
  return fields;
}

}  // namespace

// `to` is NULL for a curve within `from`. A request for shifts says which of
// the two are `moving`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_moved_curve(SEXP from, SEXP to, SEXP request, SEXP simulations,
                     SEXP control) {
  const Engine engine(control);
  const Window window = to_window(field(request, "window")).value();
  const CurveEstimator estimator = to_estimator(request, window);
  if (const auto moving = read_optional<std::vector<int>>(request, "moving")) {
    const auto [drawn, widened] = shifted_curves(
        estimator, to_ground(request), to_coordinates(from), to_coordinates(to),
        *moving, to_simulations(simulations), engine.workers());
    return from_curves(widened, drawn, request, engine.workers()).list();
  }
  const std::vector<Curve> curves = csr_curves(
      estimator, to_coordinates(from),
      Rf_isNull(to) ? std::nullopt : std::optional(to_coordinates(to)),
      to_simulations(simulations), engine.workers());
  return from_curves(curves, curves, request, engine.workers()).list();
}

// `job` holds the axes, the classes and any strata, numbered from 1, and the
// classes that each panel runs `from` and `to`. D has no panels.
// [[Rcpp::export(rng = false)]]
SEXP cpp_labelled_curves(SEXP job, SEXP request, SEXP simulations,
                         SEXP control) {
  const Engine engine(control);
  const Window window = to_window(field(request, "window")).value();
  std::vector<ClassPair> pairs;
  const auto to = read<std::vector<int>>(job, "to");
  for (const int from : read<std::vector<int>>(job, "from")) {
    pairs.emplace_back(from - 1, to.at(pairs.size()) - 1);
  }
  std::vector<SEXP> results;
  for (const auto& [curves, mean, se] :
       relabelled_curves(to_estimator(request, window), to_sample(job), pairs,
                         to_simulations(simulations), engine.workers())) {
    Fields fields = from_curves(curves, curves, request, engine.workers());
    fields.add("theoretical", mean);
    if (!se.empty()) fields.add("se", se);
    if (pairs.empty()) {
      const SumTest sum(curves, mean, se);
      fields.add("sum_statistic", sum.statistic);
      if (curves.size() > 1) fields.add("p_sum", sum.p_value);
    }
    results.push_back(fields.list());
  }
  return to_r(results);
}
