#include "bridge/values.h"

#include <array>
#include <cmath>

namespace nnct {
namespace {

SEXP fill(SEXP vector, const std::vector<double>& values) {
  std::replace_copy_if(
      values.begin(), values.end(), REAL(vector),
      [](double value) { return std::isnan(value); }, NA_REAL);
  return vector;
}

}  // namespace

Engine::Engine(SEXP control)
    : monitor_([control](double share) {
        in_r([] {
          R_CheckUserInterrupt();
          return R_NilValue;
        });
        call_r(field(control, "progress"), to_r(share));
      }),
      workers_(read<int>(control, "threads"), monitor_) {}

std::optional<Seed> to_seed(SEXP halves) {
  if (Rf_isNull(halves)) return std::nullopt;
  const auto values = from_r<std::vector<int>>(halves);
  return static_cast<Seed>(values.at(0)) << 32 | values.at(1);
}

Plans to_plans(SEXP plans) {
  Plans result;
  for (const std::string& name : names_of(plans)) {
    SEXP plan = field(plans, name.c_str());
    result.push_back(
        {name,
         {read<std::size_t>(plan, "most"), read<std::size_t>(plan, "enough")}});
  }
  return result;
}

Simulations to_simulations(SEXP simulations) {
  return {read<std::size_t>(simulations, "count"),
          to_seed(field(simulations, "seed")).value_or(0)};
}

Alternative to_alternative(SEXP request) {
  return to_enum<Alternative>(read<std::string>(request, "alternative"),
                              {"two.sided", "greater", "less"});
}

std::string from_doubt(Doubt doubt) {
  constexpr std::array<const char*, 4> kNames{"", "counts", "places", "strata"};
  return kNames.at(static_cast<std::size_t>(doubt));
}

SEXP from_p_values(const PValues& p) {
  Fields fields;
  fields.add("scores", from_values(p.observed))
      .add("p_simulated", from_values(p.own))
      .add("nsim", static_cast<int>(p.simulations));
  if (!p.joint.empty()) fields.add("p_joint", from_values(p.joint));
  return fields.list();
}

SEXP from_p_values(const std::vector<PValues>& families, const Plans& plans) {
  Fields fields;
  for (std::size_t i = 0; i < plans.size(); ++i, checkpoint()) {
    fields.add(plans[i].first.c_str(), from_p_values(families[i]));
  }
  return fields.list();
}

SEXP from_values(const std::vector<double>& values) {
  return fill(new_vector(REALSXP, values.size()), values);
}

SEXP from_matrix(const std::vector<double>& values, std::size_t rows) {
  return fill(new_matrix(rows, values.size() / rows), values);
}

}  // namespace nnct
