// Bindings for R/local-profile.R and R/local-links.R.
#include "bridge/points.h"
#include "geometry/class_distances.h"
#include "local/links.h"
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

// Gives only their `count` if that passes `most`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_links(SEXP job, double most, SEXP control) {
  const Engine engine(control);
  const Sample sample = to_sample(job);
  const LabelledGraph found(sample, engine.workers());
  const std::vector<std::size_t> starts = link_starts(found);
  const std::size_t count = starts.back();
  Fields fields;
  fields.add("count", static_cast<double>(count));
  if (static_cast<double>(count) > most) return fields.list();
  SEXP from = new_vector(INTSXP, count);
  SEXP to = new_vector(INTSXP, count);
  std::vector<SEXP> reals;
  write_links(sample, found, starts,
              {INTEGER(from), INTEGER(to), add_column(count, reals),
               add_column(count, reals)},
              engine.workers());
  return fields.add("from", from)
      .add("to", to)
      .add("distance", reals[0])
      .add("weight", reals[1])
      .list();
}
