// Bindings for R/table-tests.R.
#include "convert.h"
#include "simulation/table_nulls.h"

using namespace nnct;

namespace {

TableRequest to_request(const Rcpp::List& request) {
  TableRequest result;
  result.conventions = {read<bool>(request, "as_published"),
                        read<bool>(request, "qr_adjust")};
  result.methods =
      to_methods(read<std::vector<std::string>>(request, "methods"));
  result.classes = read<bool>(request, "classes");
  if (const auto cells = read_optional<std::string>(request, "cells")) {
    result.cells = to_enum<CellMethod>(*cells, {"dixon", "III"});
  }
  result.alternative =
      to_alternative(read<std::string>(request, "alternative"));
  result.cell_maximum = read<bool>(request, "cell_maximum");
  return result;
}

Rcpp::List from_chi_squares(const std::vector<ChiSquare>& tests) {
  std::vector<double> statistics;
  std::vector<double> df;
  for (const ChiSquare& test : tests) {
    statistics.push_back(test.statistic);
    df.push_back(test.df);
  }
  return Fields()
      .add("statistic", from_values(statistics))
      .add("df", df)
      .list();
}

}  // namespace

// `null` holds the simulations, the class sizes, and a graph to relabel or the
// settings for new points.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_table_tests(const Rcpp::List& x, const Rcpp::List& request,
                           const Rcpp::List& null, const Rcpp::List& control) {
  const Table counts = to_table(field(x, "counts"));
  const TableRequest wanted = to_request(request);
  const TableTests tests(
      {to_sums(field(x, "sums")), read<std::vector<double>>(x, "sizes")},
      counts, wanted);

  const QuadraticForm& form = tests.overall.form();
  Fields fields;
  fields.add("overall", from_chi_squares(tests.overall.test(counts)))
      .add("part_variances",
           std::vector<double>{form.columns().variance,
                               form.symmetric().variance,
                               form.antisymmetric().variance});
  if (tests.classes) {
    fields.add("classes", from_chi_squares(tests.classes->test(counts)));
  }
  if (tests.cells) {
    fields.add("cells",
               Fields()
                   .add("expected", from_table(tests.cells->expected(counts)))
                   .add("variance", from_table(tests.cells->variances()))
                   .add("z", from_table(tests.cells->z(counts)))
                   .list());
  }
  if (null.size() == 0) return fields.list();

  const Engine engine(control);
  const auto sizes = read<std::vector<int>>(null, "sizes");
  const Simulations simulations = to_simulations(null);
  SEXP graph = field(null, "graph");
  const std::vector<double> p_values =
      Rf_isNull(graph)
          ? csr_p_values(tests, counts,
                         to_graph_options(field(null, "settings")), sizes,
                         simulations, engine.workers())
          : relabelled_p_values(tests, counts, to_graph(graph), sizes,
                                simulations, engine.workers());
  return fields.add("p_values", from_values(p_values)).list();
}
