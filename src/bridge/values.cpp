#include "bridge/values.h"

#include <array>
#include <cmath>
#include <cstring>

namespace nnct {

Engine::Engine(const Rcpp::List& control)
    : progress_(field(control, "progress")),
      monitor_([this](double share) {
        // Rcpp's own check would report a time limit as an interrupt.
        Rcpp::unwindProtect([] {
          R_CheckUserInterrupt();
          return R_NilValue;
        });
        progress_(share);
      }),
      workers_(read<int>(control, "threads"), monitor_) {}

SEXP field(const Rcpp::List& list, const char* name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return list[i];
  }
  return R_NilValue;
}

void require_intact(bool condition) {
  if (!condition) {
    throw InputError(
        "This object has been altered, and its parts no longer fit together. "
        "Build it again from the data.");
  }
}

std::optional<Seed> to_seed(SEXP halves) {
  if (Rf_isNull(halves)) return std::nullopt;
  const auto values = Rcpp::as<std::vector<int>>(halves);
  return static_cast<Seed>(values.at(0)) << 32 | values.at(1);
}

Plans to_plans(const Rcpp::List& plans) {
  Plans result;
  for (const auto& name : Rcpp::as<std::vector<std::string>>(plans.names())) {
    const Rcpp::List plan = plans[static_cast<R_xlen_t>(result.size())];
    result.push_back(
        {name,
         {read<std::size_t>(plan, "most"), read<std::size_t>(plan, "enough")}});
  }
  return result;
}

Simulations to_simulations(const Rcpp::List& simulations) {
  return {read<std::size_t>(simulations, "count"),
          to_seed(field(simulations, "seed")).value_or(0)};
}

Alternative to_alternative(const Rcpp::List& request) {
  return to_enum<Alternative>(read<std::string>(request, "alternative"),
                              {"two.sided", "greater", "less"});
}

std::string from_doubt(Doubt doubt) {
  constexpr std::array<const char*, 4> kNames{"", "counts", "places", "strata"};
  return kNames.at(static_cast<std::size_t>(doubt));
}

Rcpp::List from_p_values(const PValues& p) {
  Fields fields;
  fields.add("scores", from_values(p.observed))
      .add("p_simulated", from_values(p.own))
      .add("nsim", static_cast<int>(p.simulations));
  if (!p.joint.empty()) fields.add("p_joint", from_values(p.joint));
  return fields.list();
}

Rcpp::List from_p_values(const std::vector<PValues>& families,
                         const Plans& plans) {
  Fields fields;
  for (std::size_t i = 0; i < plans.size(); ++i, checkpoint()) {
    fields.add(plans[i].first.c_str(), from_p_values(families[i]));
  }
  return fields.list();
}

Rcpp::List Fields::list() const {
  Rcpp::List list(values_.begin(), values_.end());
  list.names() = names_;
  return list;
}

Rcpp::NumericVector from_values(const std::vector<double>& values) {
  Rcpp::NumericVector result(values.begin(), values.end());
  for (double& value : result) {
    if (std::isnan(value)) value = NA_REAL;
  }
  return result;
}

Rcpp::NumericVector from_matrix(const std::vector<double>& values,
                                std::size_t rows) {
  Rcpp::NumericVector matrix = from_values(values);
  matrix.attr("dim") = Rcpp::Dimension(rows, values.size() / rows);
  return matrix;
}

}  // namespace nnct
