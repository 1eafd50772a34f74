// One sample of points, as prepare_sample() in R describes it.
#ifndef NNCT_SAMPLE_H
#define NNCT_SAMPLE_H

#include "convert.h"

namespace nnct {

// Views R's memory. Only the constructor may call R.
struct Sample {
  explicit Sample(const Rcpp::List& job)
      : points(to_coordinates(field(job, "axes"))),
        codes(INTEGER(field(job, "class"))),
        classes(read<int>(job, "classes")),
        options(to_graph_options(field(job, "settings"))) {
    if (!Rf_isNull(field(job, "stratum")))
      stratum_codes = INTEGER(field(job, "stratum"));
    if (const auto own = read_optional<Rcpp::List>(job, "links")) {
      links = {INTEGER(field(*own, "from")), INTEGER(field(*own, "to")),
               REAL(field(*own, "weight")),
               static_cast<std::size_t>(Rf_xlength(field(*own, "from")))};
    }
  }

  // Finds the graph, with the labels and any strata of its points.
  void connect(const Workers& workers) {
    found =
        links ? CorrectedNeighbors{link_neighbors(points, *links, workers),
                                   static_cast<int>(points.size), std::nullopt}
              : find_corrected_neighbors(points, options, workers);
    Array<int> of_point;
    if (stratum_codes != nullptr) {
      of_point = order_by_stratum(stratum_codes, found.graph, found.rows);
    }
    labels = labels_by_point(found.rows, workers,
                             [this](int row) { return codes[row] - 1; });
    if (!of_point.empty()) strata.emplace(std::move(of_point), labels, classes);
    census = take_census(found.piles, labels, classes);
  }

  Coordinates points;
  const int* codes;
  int classes;
  GraphOptions options;
  const int* stratum_codes = nullptr;
  std::optional<Links> links;

  CorrectedNeighbors found;
  Labels labels;
  std::optional<Strata> strata;
  PileCensus census;
};

}  // namespace nnct

#endif
