// Bindings for R/nnct.R and R/as-nnct.R.
#include "convert.h"

using namespace nnct;

namespace {

struct Sample {
  explicit Sample(const Rcpp::List& sample)
      : points(to_coordinates(field(sample, "axes"))),
        codes(INTEGER(field(sample, "class"))),
        classes(read<int>(sample, "classes")),
        options(to_graph_options(field(sample, "settings"))) {}

  void tabulate(const Workers& workers) {
    found = find_corrected_neighbors(points, options, workers);
    const Labels labels = labels_by_point(
        found.rows, workers, [this](int row) { return codes[row] - 1; });
    counts = count_tables(found.graph, labels, classes, workers).front();
    census = take_census(found.piles, labels, classes);
    sums = graph_sums(found.graph, workers).front();
  }

  Rcpp::List result() const {
    Fields fields;
    fields.add("counts", from_table(counts))
        .add("sums", from_sums(sums))
        .add("graph", from_graph(found.graph))
        .add("census", from_census(census))
        .add("tolerance", found.tolerance)
        .add("tied_points", found.tied_points)
        .add("mean_distance", found.mean_distance)
        .add("base_points", found.base_points);
    if (found.buffer_width) fields.add("buffer_width", *found.buffer_width);
    return fields.list();
  }

  Coordinates points;
  const int* codes;
  int classes;
  GraphOptions options;
  CorrectedNeighbors found;
  Table counts{0};
  GraphSums sums{};
  PileCensus census;
  std::string failure;
};

}  // namespace

// Gives for each sample a list, or the reason why it failed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tabulate(const Rcpp::List& samples, const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  std::vector<Sample> work;
  work.reserve(samples.size());
  for (const Rcpp::List sample : samples) work.emplace_back(sample);

  // Threads share out the samples, or the work on the only one.
  const Workers inner = work.size() == 1 ? workers : workers.nested();
  workers.run(work.size(), 1, [&](const Block& block) {
    try {
      work[block.index].tabulate(inner);
    } catch (const InputError& error) {
      work[block.index].failure = error.what();
    }
  });

  Rcpp::List results(samples.size());
  for (R_xlen_t i = 0; i < results.size(); ++i) {
    const Sample& sample = work[i];
    results[i] = sample.failure.empty() ? Rcpp::wrap(sample.result())
                                        : Rcpp::wrap(sample.failure);
  }
  return results;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_null_model(const Rcpp::NumericMatrix& counts,
                          const Rcpp::NumericVector& sums,
                          const std::vector<double>& sizes, bool as_published) {
  const NullModel model = Conventions{as_published, false}.apply(
      {to_sums(sums), sizes}, to_table(counts));
  return Fields()
      .add("sums", from_sums(model.sums))
      .add("sizes", model.sizes)
      .add("expected", from_table(expected_table(model.sums, model.sizes)))
      .list();
}

// The cells are taken row by row.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_covariance(const Rcpp::NumericVector& sums,
                                   const std::vector<double>& sizes,
                                   const Rcpp::List& control) {
  const Engine engine(control);
  const Moments moments(to_sums(sums));
  const int q = static_cast<int>(sizes.size());
  const std::size_t cells = sizes.size() * sizes.size();
  const auto cell = [&](std::size_t i) {
    return cell_of(sizes, static_cast<int>(i / q), static_cast<int>(i % q));
  };
  Rcpp::NumericMatrix covariance(q * q, q * q);
  double* values = covariance.begin();
  engine.workers().run(cells, 64, [&](const Block& block) {
    for (std::size_t j = block.begin; j < block.end; ++j) {
      for (std::size_t i = 0; i < cells; ++i) {
        values[i + j * cells] =
            i == j ? moments.variance({cell(i)})
                   : moments.covariance({cell(std::min(i, j))},
                                        {cell(std::max(i, j))});
      }
    }
  });
  return covariance;
}
