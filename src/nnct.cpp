// Bindings for R/nnct.R and R/as-nnct.R.
#include "bridge/tables.h"
#include "tables/tabulation.h"

using namespace nnct;

namespace {

Fields from_layer(const Tabulation::Layer& layer) {
  Fields fields;
  fields.add("counts", from_table(layer.counts))
      .add("sums", from_sums(layer.sums));
  if (const auto& moments = layer.moments) {
    fields.add("expected", from_table(moments->means))
        .add("pilot", Fields()
                          .add("variances", from_table(moments->variances))
                          .add("diagonal", moments->diagonal_variance)
                          .list());
  }
  return fields;
}

Rcpp::List from_tabulation(const Tabulation& found) {
  Fields fields = from_layer(found.layers.back());
  if (found.layers.size() > 1) {
    Fields inner;
    for (std::size_t i = 0; i + 1 < found.layers.size(); ++i)
      inner.add("", from_layer(found.layers[i]).list());
    fields.add("inner", inner.list());
  }
  fields.add("graph", from_graph(found.graph))
      .add("census", from_census(found.census))
      .add("base_points", found.graph.points() - found.buffered);
  if (found.tolerance) fields.add("tolerance", *found.tolerance);
  if (found.buffer_width) fields.add("buffer_width", *found.buffer_width);
  if (const auto& texture = found.texture) {
    fields.add("texture", std::vector<double>{texture->heaviest, texture->hubs})
        .add("isolated", texture->isolated);
  } else {
    fields.add("tied_points", found.tied_points)
        .add("mean_distance", found.mean_distance)
        .add("distances", found.distances);
  }
  if (found.strata) {
    const Array<int>& strata = found.strata->by_point();
    fields.add("strata", Rcpp::IntegerVector(strata.begin(), strata.end()))
        .add("labels",
             Rcpp::IntegerVector(found.labels.begin(), found.labels.end()));
  }
  return fields.list();
}

}  // namespace

// Gives for each sample a list, or the reason why it failed.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_tabulate(const Rcpp::List& jobs, const Rcpp::List& control) {
  const Engine engine(control);
  std::vector<Sample> samples;
  for (const Rcpp::List job : jobs) samples.push_back(to_sample(job));
  std::vector<std::optional<Tabulation>> tables(samples.size());
  std::vector<std::string> failures(samples.size());
  engine.workers().share(samples.size(),
                         [&](std::size_t i, const Workers& own) {
                           try {
                             tables[i].emplace(samples[i], own);
                           } catch (const InputError& error) {
                             failures[i] = error.what();
                           }
                         });

  Rcpp::List results(jobs.size());
  for (R_xlen_t i = 0; i < results.size(); ++i, checkpoint()) {
    std::optional<Tabulation>& table = tables[i];
    results[i] =
        table ? Rcpp::wrap(from_tabulation(*table)) : Rcpp::wrap(failures[i]);
    table.reset();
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
