// Bindings for R/nnct.R and R/as-nnct.R.
#include "sample.h"
#include "simulation/pilot.h"

using namespace nnct;

namespace {

struct Tabulation : Sample {
  explicit Tabulation(const Rcpp::List& job)
      : Sample(job), sizes(read<std::vector<int>>(job, "sizes")) {}

  bool is_nearest() const { return !links && !options.neighbors.radius; }

  void tabulate(const Workers& workers) {
    connect(workers);
    counts = count_tables(found.graph, labels, classes, workers).front();
    sums = graph_sums(found.graph, workers).front();
    if (!is_nearest()) texture = measure_texture(found.graph);
    distances.resize(classes);
    for (std::size_t i = 0; i < found.kth_distance.size(); ++i) {
      distances[labels[i]] += found.kth_distance[i];
    }
    if (strata) {
      restricted = restricted_moments(found.graph, *strata, sizes,
                                      texture.heaviest, workers);
    }
  }

  Rcpp::List result() const {
    Fields fields;
    fields.add("counts", from_table(counts))
        .add("sums", from_sums(sums))
        .add("graph", from_graph(found.graph))
        .add("census", from_census(census))
        .add("base_points", found.base_points);
    if (!links) fields.add("tolerance", found.tolerance);
    if (found.buffer_width) fields.add("buffer_width", *found.buffer_width);
    if (is_nearest()) {
      fields.add("tied_points", found.tied_points)
          .add("mean_distance", found.mean_distance)
          .add("distances", distances);
    } else {
      fields.add("texture", std::vector<double>{texture.heaviest, texture.hubs})
          .add("isolated", texture.isolated);
    }
    if (restricted && strata) {
      const Array<int>& of_point = strata->by_point();
      fields.add("expected", from_table(restricted->means))
          .add("pilot", Fields()
                            .add("variances", from_table(restricted->variances))
                            .add("diagonal", restricted->diagonal_variance)
                            .list())
          .add("strata", Rcpp::IntegerVector(of_point.begin(), of_point.end()))
          .add("labels", Rcpp::IntegerVector(labels.begin(), labels.end()));
    }
    return fields.list();
  }

  std::vector<int> sizes;
  Table counts{0};
  GraphSums sums{};
  std::vector<double> distances;  // to the k-th neighbour, added up by class
  Texture texture;
  std::optional<RestrictedMoments> restricted;
  std::string failure;
};

}  // namespace

// Gives for each sample a list, or the reason why it failed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tabulate(const Rcpp::List& samples, const Rcpp::List& control) {
  const Engine engine(control);
  const Workers& workers = engine.workers();
  std::vector<Tabulation> work;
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
    const Tabulation& sample = work[i];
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
