// Tables, with the graphs that they store and the nulls that draw them anew.
#pragma once

#include "bridge/points.h"
#include "tables/pool.h"
#include "tables/shift_null.h"

namespace nnct {

Table to_table(const Rcpp::NumericMatrix& counts);
GraphSums to_sums(const Rcpp::NumericVector& sums);
Graph to_graph(const Rcpp::List& stored);
std::vector<Method> to_methods(const Rcpp::List& request);
CellRule to_cell_rule(const Rcpp::List& request);

// An `nnct`, bare or with the tests that `request` asks for.
TestedTable to_tested_table(const Rcpp::List& x);
TestedTable to_tested_table(const Rcpp::List& x, const Rcpp::List& request);

// `shift` is as add_shifts() in R describes it.
ShiftedTables to_shifted_tables(const Rcpp::List& shift, const Rcpp::List& x);

// `null` has the `name` of a null, and its settings. `table` is that of `x`.
Null<TestedTable> to_null(const Rcpp::List& null, const Rcpp::List& x,
                          const TestedTable& table, const Workers& workers);

Rcpp::List from_graph(const Graph& graph);
Rcpp::NumericVector from_table(const Table& table);
Rcpp::NumericVector from_sums(const GraphSums& sums);
Rcpp::List from_cells(const CellCounts& cells, Doubt doubt);

}  // namespace nnct
