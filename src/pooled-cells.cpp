// Bindings for R/pooled-cells.R.
#include <deque>

#include "stored_table.h"

using namespace nnct;

namespace {

// Samples, each with the pooled numbers of its classes.
struct Pool {
  Pool(const Rcpp::List& pool, const Rcpp::List& request)
      : places(read<std::vector<std::vector<int>>>(pool, "places")),
        cells(read<int>(pool, "classes")) {
    for (const Rcpp::List x : Rcpp::List(field(pool, "tables"))) {
      const auto& own_places = places[tables.size()];
      const StoredTable& table = tables.emplace_back(x, request);
      cells.add(table.tests.cells(), table.counts, own_places);
    }
  }

  std::vector<std::vector<int>> places;
  std::deque<StoredTable> tables;
  PooledCells cells;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pool_cells(const Rcpp::List& samples,
                          const Rcpp::List& request) {
  const Pool pool(samples, request);
  std::vector<Shape> shapes(pool.cells.observed.cells.size());
  bool is_restricted = false;
  for (std::size_t i = 0; i < pool.tables.size(); ++i) {
    is_restricted |= pool.tables[i].tests.model.restricted.has_value();
    add_cells(cell_shapes(pool.tables[i].tests.model), pool.places[i],
              pool.cells.observed.classes, shapes);
  }
  return Fields()
      .add("cells",
           from_cells(pool.cells,
                      is_restricted
                          ? Doubt::kStrata
                          : doubt_of_cells(shapes, to_alternative(request)))
               .list())
      .list();
}

// Each simulation draws every sample anew. `nulls` has an entry for each, and
// so has `seeds` unless the data are to give one. The plans are for the pooled
// "cells", and for any samples that are to share the draws, by their numbers.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate_pool(const Rcpp::List& samples,
                             const Rcpp::List& request, const Rcpp::List& nulls,
                             const Rcpp::List& plans, const Rcpp::List& seeds,
                             const Rcpp::List& control) {
  const Engine engine(control);
  const Pool pool(samples, request);
  struct Draw {
    PooledCells pooled;
    std::vector<TestedTable> tables;
  };
  Draw observed{pool.cells, {}};
  std::vector<Null<TestedTable>> parts;
  std::size_t cost = 0;
  Seed own_seed = 0;
  for (const Rcpp::List null : nulls) {
    const StoredTable& table = pool.tables.at(parts.size());
    observed.tables.push_back({table.counts, &table.tests, nullptr});
    parts.push_back(table.simulated(null, engine.workers()));
    cost += parts.back().cost;
    own_seed += table.seed();
  }
  std::vector<Seed> given;
  for (SEXP seed : seeds) given.push_back(to_seed(seed).value_or(0));
  const auto draw = [&](Stream& stream, int thread) {
    Draw drawn{PooledCells(pool.cells.observed.classes), {}};
    drawn.tables.reserve(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!given.empty()) stream = Stream(given.at(i), stream.number());
      const TestedTable& table =
          drawn.tables.emplace_back(parts[i].draw(stream, thread));
      drawn.pooled.add(table.tests->cells(), table.counts, pool.places[i]);
    }
    return drawn;
  };
  const CellRule rule(request);
  std::vector<Family<Draw>> families;
  for (const auto& [name, plan] : to_plans(plans)) {
    const int sample = name == "cells" ? -1 : std::stoi(name) - 1;
    families.push_back(
        {name, plan, rule.joint, [&rule, sample](const Draw& drawn) {
           return sample < 0 ? extremeness(drawn.pooled.scores(rule.score),
                                           rule.alternative)
                             : rule.scores(drawn.tables.at(sample));
         }});
  }
  return from_p_values(monte_carlo(observed, {cost, draw}, families, own_seed,
                                   engine.workers()));
}
