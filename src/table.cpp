// Bindings for R/table.R and R/table-published.R.
#include "bridge/tables.h"
#include "geometry/spacing.h"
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

SEXP from_tabulation(const Tabulation& found) {
  Fields fields = from_layer(found.layers.back());
  if (found.layers.size() > 1) {
    Fields inner;
    for (std::size_t i = 0; i + 1 < found.layers.size(); ++i)
      inner.add("", from_layer(found.layers[i]).list());
    fields.add("inner", inner.list());
  }
  fields.add("graph", from_graph(found.graph))
      .add("census", from_census(found.census))
      .add("base_points",
           found.graph.points() - static_cast<int>(found.buffered.size()));
  if (found.tolerance) fields.add("tolerance", *found.tolerance);
  if (found.buffer_width) fields.add("buffer_width", *found.buffer_width);
  if (const auto& texture = found.texture) {
    fields.add("texture", std::vector<double>{texture->heaviest, texture->hubs})
        .add("isolated", texture->isolated);
  }
  if (!found.distances.empty()) {
    fields.add("tied_points", found.tied_points)
        .add("mean_distance", found.mean_distance)
        .add("distances", found.distances);
  }
  if (found.strata) fields.add("strata", found.strata->by_point());
  return fields.add("labels", found.labels).add("tiles", found.tiles).list();
}

}  // namespace

// Gives for each sample a list, or the reason why it failed.
// [[Rcpp::export(rng = false)]]
SEXP cpp_tabulate(SEXP jobs, SEXP control) {
  const Engine engine(control);
  std::vector<Sample> samples;
  for (SEXP job : elements(jobs)) samples.push_back(to_sample(job));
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

  std::vector<SEXP> results;
  for (std::optional<Tabulation>& table : tables) {
    results.push_back(table ? from_tabulation(*table)
                            : to_r(failures[results.size()]));
    table.reset();
    checkpoint();
  }
  return to_r(results);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_expected_links(SEXP axes, SEXP settings, SEXP control) {
  const Engine engine(control);
  return to_r(expected_links(to_coordinates(axes), to_graph_options(settings),
                             engine.workers()));
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_spacing(SEXP axes, SEXP control) {
  const Engine engine(control);
  const Spacing spacing =
      measure_spacing(to_coordinates(axes), engine.workers());
  return from_values({spacing.total, spacing.count});
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_null_model(SEXP counts, SEXP sums, SEXP sizes, bool as_published) {
  const Call call;
  const NullModel model = Conventions{as_published, false}.apply(
      {to_sums(sums), from_r<std::vector<double>>(sizes)}, to_table(counts));
  return Fields()
      .add("sums", from_sums(model.sums))
      .add("sizes", model.sizes)
      .add("expected", from_table(expected_table(model.sums, model.sizes)))
      .list();
}

// The cells are taken row by row.
// [[Rcpp::export(rng = false)]]
SEXP cpp_covariance(SEXP sums, SEXP class_sizes, SEXP control) {
  const Engine engine(control);
  const auto sizes = from_r<std::vector<double>>(class_sizes);
  const Moments moments(to_sums(sums));
  const int q = static_cast<int>(sizes.size());
  const std::size_t cells = sizes.size() * sizes.size();
  const auto cell = [&](std::size_t i) {
    return cell_of(sizes, static_cast<int>(i / q), static_cast<int>(i % q));
  };
  SEXP covariance = new_matrix(cells, cells);
  double* values = REAL(covariance);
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
