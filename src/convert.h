// Between R's objects and the core's, for the bindings in this folder. R checks
// what users give. What is checked here is what would otherwise crash.
#ifndef NNCT_CONVERT_H
#define NNCT_CONVERT_H

#include <Rcpp/Lightest>
#include <algorithm>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "geometry/edge_correction.h"
#include "inference/approximation.h"
#include "inference/pile_census.h"
#include "inference/strata.h"
#include "simulation/generators.h"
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

// `names` are in the order of the enumeration.
template <class Enum>
Enum to_enum(const std::string& name,
             std::initializer_list<const char*> names) {
  const auto* found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) throw InputError("Unknown option: " + name + ".");
  return static_cast<Enum>(found - names.begin());
}

// Views R's own memory, so `axes` must outlive the result.
Coordinates to_coordinates(const Rcpp::List& axes);

std::vector<Ring> to_rings(const Rcpp::List& rings);
std::optional<Window> to_window(SEXP window);
GraphOptions to_graph_options(const Rcpp::List& settings);
Generator to_generator(const Rcpp::List& generator);
std::optional<Seed> to_seed(SEXP halves);
std::map<std::string, Plan> to_plans(const Rcpp::List& plans);
Simulations to_simulations(const Rcpp::List& simulations);
std::vector<Method> to_methods(const std::vector<std::string>& names);
Alternative to_alternative(const Rcpp::List& request);
Table to_table(const Rcpp::NumericMatrix& counts);
GraphSums to_sums(const Rcpp::NumericVector& sums);
Graph to_graph(const Rcpp::List& stored);
std::optional<Strata> to_strata(const Rcpp::List& stored, int classes);
NullModel to_null_model(const Rcpp::List& x);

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
Rcpp::NumericVector from_table(const Table& table);
Rcpp::NumericVector from_sums(const GraphSums& sums);
Rcpp::List from_graph(const Graph& graph);
Rcpp::NumericVector from_census(const PileCensus& census);
std::string from_doubt(Doubt doubt);
Rcpp::List from_p_values(const NamedPValues& families);

}  // namespace nnct

#endif
