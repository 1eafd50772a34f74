// Between R's objects and the core's: what every binding needs. R checks what
// users give. What is checked in this folder is what would otherwise crash.
#pragma once

#include <Rcpp/Lightest>
#include <optional>
#include <string>
#include <vector>

#include "inference/shapes.h"
#include "runtime/errors.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// Threads, a progress bar and Ctrl-C for one call. See with_engine() in R.
class Engine {
 public:
  explicit Engine(const Rcpp::List& control);
  const Workers& workers() const { return workers_; }

 private:
  Rcpp::Function progress_;
  Monitor monitor_;
  Workers workers_;
};

// The element of a list with that name, or NULL.
SEXP field(const Rcpp::List& list, const char* name);

template <class T>
T read(const Rcpp::List& list, const char* name) {
  return Rcpp::as<T>(field(list, name));
}

template <class T>
std::optional<T> read_optional(const Rcpp::List& list, const char* name) {
  if (Rf_isNull(field(list, name))) return std::nullopt;
  return read<T>(list, name);
}

void require_intact(bool condition);

std::optional<Seed> to_seed(SEXP halves);
Plans to_plans(const Rcpp::List& plans);
Simulations to_simulations(const Rcpp::List& simulations);
Alternative to_alternative(const Rcpp::List& request);

// Builds a list element by element.
class Fields {
 public:
  template <class T>
  Fields& add(const char* name, const T& value) {
    values_.emplace_back(Rcpp::wrap(value));
    names_.emplace_back(name);
    return *this;
  }
  Rcpp::List list() const;

 private:
  std::vector<Rcpp::RObject> values_;
  std::vector<std::string> names_;
};

// Here the core's NaN for "undefined" becomes NA.
Rcpp::NumericVector from_values(const std::vector<double>& values);
Rcpp::NumericVector from_matrix(const std::vector<double>& values,
                                std::size_t rows);
std::string from_doubt(Doubt doubt);
Rcpp::List from_p_values(const PValues& p);
Rcpp::List from_p_values(const std::vector<PValues>& families,
                         const Plans& plans);

}  // namespace nnct
