// What most bindings need: the engine, and plans and results of simulations.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bridge/objects.h"
#include "inference/shapes.h"
#include "runtime/errors.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Threads, a progress bar and Ctrl-C for one call. See with_engine() in R.
class Engine {
 public:
  explicit Engine(SEXP control);
  const Workers& workers() const { return workers_; }

 private:
  Call call_;
  Monitor monitor_;
  Workers workers_;
};

std::optional<Seed> to_seed(SEXP halves);
Plans to_plans(SEXP plans);
Simulations to_simulations(SEXP simulations);
Alternative to_alternative(SEXP request);

// Here the core's NaN for "undefined" becomes NA.
SEXP from_values(const std::vector<double>& values);
SEXP from_matrix(const std::vector<double>& values, std::size_t rows);
std::string from_doubt(Doubt doubt);
SEXP from_p_values(const PValues& p);
SEXP from_p_values(const std::vector<PValues>& families, const Plans& plans);

}  // namespace nnct
