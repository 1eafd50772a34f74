// Bindings for R/local-profile.R.
#include "bridge/points.h"
#include "geometry/class_distances.h"
#include "local/profile.h"

using namespace nnct;

namespace {

double* add_column(std::size_t size, std::vector<SEXP>& columns) {
  double* values = REAL(columns.emplace_back(new_vector(REALSXP, size)));
  prefer_large_pages(values, size * sizeof(double));
  return values;
}

}  // namespace

// `wanted` has the codes of some classes, and 0 for one that the sample lacks.
// The results are by row.
// [[Rcpp::export(rng = false)]]
SEXP cpp_profile(SEXP job, SEXP wanted, bool with_distances, SEXP control) {
  const Engine engine(control);
  const Sample sample = to_sample(job);
  const std::size_t size = sample.points.size;
  const Workers workers = engine.workers();
  std::vector<SEXP> distances;
  const auto search = [&] {
    if (!with_distances) return LabelledGraph(sample, workers);
    SiteIndex index =
        index_sites(sample.points, sample.options.tolerance, workers);
    find_class_distances(
        index, sample.class_codes, from_r<std::vector<int>>(wanted),
        sample.options.sphere_radius, NA_REAL,
        [&] { return add_column(size, distances); }, workers);
    if (sample.links) return LabelledGraph(sample, workers);
    return LabelledGraph(find_neighbors(std::move(index), sample.points,
                                        sample.options, workers),
                         sample, workers);
  };
  const LabelledGraph found = search();
  std::vector<SEXP> counts;
  std::vector<double*> by_class(sample.classes());
  for (const int code : integers(wanted)) {
    double* column = add_column(size, counts);
    std::fill_n(column, size, 0.0);
    if (code > 0) by_class.at(code - 1) = column;
    checkpoint();
  }
  add_neighbor_counts(found, by_class, workers);
  Fields fields;
  fields.add("counts", counts)
      .add("distances", distances)
      .add("census", from_census(found.census));
  if (sample.options.edge != EdgeRule::kBuffer) return fields.list();
  std::vector<bool> in_buffer(size);
  for (const int row : found.buffered) in_buffer[row] = true;
  return fields.add("in_buffer", in_buffer).list();
}
