// What the bindings for tables and for pooled cells share.
#ifndef NNCT_STORED_TABLE_H
#define NNCT_STORED_TABLE_H

#include "convert.h"
#include "inference/pooled_cells.h"
#include "simulation/table_nulls.h"

namespace nnct {

inline TableRequest to_request(const Rcpp::List& x, const Rcpp::List& request) {
  TableRequest result;
  result.conventions = {read<bool>(x, "as_published"),
                        read<bool>(request, "qr_adjust")};
  result.methods =
      to_methods(read<std::vector<std::string>>(request, "methods"));
  if (const auto role = read_optional<std::string>(request, "classes")) {
    result.classes = to_enum<Role>(*role, {"base", "neighbor"});
  }
  if (const auto cells = read_optional<std::string>(request, "cells")) {
    result.cells = to_enum<CellMethod>(*cells, {"dixon", "III"});
  }
  return result;
}

// An `nnct` with the tests that `request` asks for.
struct StoredTable {
  StoredTable(const Rcpp::List& x, const Rcpp::List& request)
      : x(x),
        counts(to_table(field(x, "counts"))),
        tests(to_null_model(x), counts, to_request(x, request)) {}

  // `null` holds the settings for new points, or is empty for new labels.
  Null<TestedTable> simulated(const Rcpp::List& null,
                              const Workers& workers) const {
    const Rcpp::List graph = field(x, "graph");
    const Shares shares =
        canonical_shares(read<std::vector<int>>(graph, "sizes"), counts);
    const std::optional<Strata> strata = to_strata(graph, counts.classes);
    return null.size() == 0
               ? relabelled_tables(tests, to_graph(graph),
                                   {shares, strata ? &*strata : nullptr},
                                   workers)
               : csr_tables(tests.request, to_graph_options(null), shares,
                            workers);
  }

  Seed seed() const {
    const GraphSums& sums = tests.model.sums;
    return seed_from(counts.cells) + 3 * seed_from(tests.model.sizes) +
           5 * seed_from({sums.Q, sums.R});
  }

  Rcpp::List x;
  Table counts;
  TableTests tests;
};

inline Fields from_cells(const PooledCells& cells, Doubt doubt) {
  return Fields()
      .add("observed", from_table(cells.observed))
      .add("expected", from_table(cells.expected))
      .add("variance", from_table(cells.variances))
      .add("z", from_matrix(cells.scores(Score::kZ), cells.observed.classes))
      .add("doubt", from_doubt(doubt));
}

// How the cells are scored and judged together, by the user's `adjust`.
struct CellRule {
  explicit CellRule(const Rcpp::List& request)
      : alternative(to_alternative(request)) {
    const auto adjust = read<std::string>(request, "adjust");
    if (adjust == "max") joint = Joint::kLargest;
    if (adjust == "stepdown") joint = Joint::kStepDown;
    if (adjust == "stepdown") score = Score::kDeviance;
  }

  Scores scores(const TestedTable& table) const {
    return extremeness(table.tests->cells().scores(score, table.counts),
                       alternative);
  }

  Alternative alternative;
  Joint joint = Joint::kNone;
  Score score = Score::kZ;
};

}  // namespace nnct

#endif
