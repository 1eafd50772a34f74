// Bindings for R/curves.R.
#include "bridge/points.h"
#include "curves/envelope.h"
#include "curves/nulls.h"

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

CurveEstimator to_estimator(const Rcpp::List& request, const Window& window) {
  return {window,
          to_enum<Correction>(read<std::string>(request, "correction"),
                              {"isotropic", "translation", "none"}),
          read<std::vector<double>>(request, "r"),
          read_optional<double>(request, "bandwidth")};
}

// The observed curve, and how it compares with any simulated ones.
Fields from_curves(const std::vector<Curve>& curves, const Rcpp::List& request,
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
  if (read<bool>(request, "needs_simulations"))
    fields.add("simulated", simulated_part(curves));
  return fields;
}

}  // namespace

// `to` is NULL for a curve within `from`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_csr_curve(const Rcpp::List& from, SEXP to,
                         const Rcpp::List& request,
                         const Rcpp::List& simulations,
                         const Rcpp::List& control) {
  const Engine engine(control);
  const Window window = to_window(field(request, "window")).value();
  const auto others =
      Rf_isNull(to) ? std::nullopt : std::optional(to_coordinates(to));
  return from_curves(csr_curves(to_estimator(request, window), window,
                                to_coordinates(from), others,
                                to_simulations(simulations), engine.workers()),
                     request, engine.workers())
      .list();
}

// `job` holds the axes, the classes and any strata, numbered from 1, and the
// classes that each panel runs `from` and `to`. D has no panels.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_labelled_curves(const Rcpp::List& job, const Rcpp::List& request,
                               const Rcpp::List& simulations,
                               const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  const Window window = to_window(field(request, "window")).value();
  const CurveEstimator estimator = to_estimator(request, window);
  const Coordinates points = to_coordinates(field(job, "axes"));
  const auto sizes = read<std::vector<int>>(job, "sizes");
  const auto classes = read<std::vector<int>>(job, "class");
  const auto codes = read_optional<std::vector<int>>(job, "stratum");

  std::vector<double> keys(classes.begin(), classes.end());
  for (std::size_t row = 0; codes && row < keys.size(); ++row) {
    keys[row] += 65536.0 * (*codes)[row];
  }
  const StripIndex index(points, estimator.bins().reach(), workers);
  const Array<int> rows = index.rows(points, keys);
  const Labels labels = labels_by_point(classes.data(), rows, workers);
  std::optional<Strata> strata;
  if (codes) {
    Array<int> of_point;
    for (const int row : rows) of_point.push_back((*codes)[row] - 1);
    strata.emplace(std::move(of_point), labels, static_cast<int>(sizes.size()));
  }
  std::vector<Panel> panels;
  const auto to = read<std::vector<int>>(job, "to");
  for (const int from : read<std::vector<int>>(job, "from")) {
    panels.push_back({static_cast<Label>(from - 1),
                      static_cast<Label>(to.at(panels.size()) - 1)});
  }

  const Shuffle shuffle{shares_of(sizes), strata ? &*strata : nullptr};
  const RelabelledCurves found =
      relabelled_curves({estimator,
                         index,
                         {sizes.begin(), sizes.end()},
                         panels,
                         shuffle.strata,
                         workers},
                        labels, shuffle, to_simulations(simulations), workers);
  Rcpp::List results(found.curves.size());
  for (R_xlen_t i = 0; i < results.size(); ++i) {
    Fields fields = from_curves(found.curves[i], request, workers);
    const auto& [mean, se] = found.moments[i];
    fields.add("theoretical", mean);
    if (!se.empty()) fields.add("se", from_values(se));
    results[i] = fields.list();
  }
  return results;
}
