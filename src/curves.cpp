// Bindings for R/curves.R.
#include "convert.h"
#include "inference/envelope.h"
#include "simulation/curve_nulls.h"

using namespace nnct;

namespace {

Rcpp::NumericMatrix simulated_part(const std::vector<Curve>& curves) {
  Rcpp::NumericMatrix matrix(static_cast<int>(curves.front().size()),
                             static_cast<int>(curves.size()) - 1);
  double* next = matrix.begin();
  for (std::size_t i = 1; i < curves.size(); ++i) {
    next = std::copy(curves[i].begin(), curves[i].end(), next);
  }
  return matrix;
}

}  // namespace

// `group` is 0 or 1 for the points that the curve is taken from, 2 for others.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_curve(const Rcpp::List& axes, const Rcpp::IntegerVector& group,
                     const Rcpp::List& request, const Rcpp::List& simulations,
                     const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  const Coordinates points = to_coordinates(axes);
  Labels labels(group.size());
  std::copy(group.begin(), group.end(), labels.begin());
  const Window window = to_window(field(request, "window")).value();
  const CurveEstimator estimator(
      window,
      to_enum<Correction>(read<std::string>(request, "correction"),
                          {"isotropic", "translation", "none"}),
      read<std::vector<double>>(request, "r"),
      read_optional<double>(request, "bandwidth"));
  const auto kind = to_enum<CurveKind>(read<std::string>(request, "kind"),
                                       {"within", "between", "difference"});
  const std::vector<Curve> curves = observe_and_simulate(
      estimator, kind, window, points, labels,
      to_enum<CurveNull>(read<std::string>(request, "null"), {"csr", "labels"}),
      to_simulations(simulations), workers);

  Fields fields;
  fields.add("estimate", curves.front());
  if (kind == CurveKind::kDifference) {
    const auto cases = std::count(labels.begin(), labels.end(), 0);
    fields.add("se", estimator.difference_se(points, static_cast<double>(cases),
                                             workers));
  }
  if (curves.size() > 1) {
    const Envelope envelope =
        make_envelope(curves, read<int>(request, "rank"),
                      1 - read<double>(request, "level"), workers);
    fields.add("lower", envelope.pointwise.lower)
        .add("upper", envelope.pointwise.upper)
        .add("global_lower", envelope.global.lower)
        .add("global_upper", envelope.global.upper)
        .add("p_value", envelope.p_value)
        .add("simulated", simulated_part(curves));
  }
  return fields.list();
}
