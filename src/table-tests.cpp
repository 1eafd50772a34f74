// Bindings for R/table-tests.R and R/pooled-cells.R.
#include <deque>

#include "convert.h"
#include "inference/pooled_cells.h"
#include "simulation/relabelling.h"
#include "simulation/table_nulls.h"

using namespace nnct;

namespace {

TableRequest to_request(const Rcpp::List& x, const Rcpp::List& request) {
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

Fields from_chi_squares(const std::vector<ChiSquare>& tests) {
  std::vector<double> statistics;
  std::vector<double> df;
  for (const ChiSquare& test : tests) {
    statistics.push_back(test.statistic);
    df.push_back(test.df);
  }
  return Fields()
      .add("statistic", from_values(statistics))
      .add("df", from_values(df));
}

Fields from_cells(const PooledCells& cells, Doubt doubt) {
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

Family<TestedTable> to_family(const std::string& name, Plan plan,
                              const CellRule& rule) {
  Family<TestedTable> family{name, plan, Joint::kNone, {}};
  if (name == "cells") {
    family.joint = rule.joint;
    family.score = [rule](const TestedTable& table) {
      return rule.scores(table);
    };
  } else if (name == "classes") {
    family.score = [](const TestedTable& table) {
      Scores scores;
      for (const ChiSquare& row : table.tests->class_tests(table.counts)) {
        scores.push_back(row.statistic);
      }
      return scores;
    };
  } else if (name == "combined") {
    family.joint = Joint::kLeastP;
    family.score = [](const TestedTable& table) {
      return table.tests->combined_scores(table.counts);
    };
  } else if (name == "diagonal") {
    family.score = [rule](const TestedTable& table) {
      return extremeness(Scores{table.tests->diagonal.z(table.counts)},
                         rule.alternative);
    };
  } else {
    family.score = [method = to_methods({name})[0]](const TestedTable& table) {
      return Scores{
          table.tests->overall().test(method, table.counts).statistic};
    };
  }
  return family;
}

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

// Gives each test's statistics, and any doubt about its approximation.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_table_tests(const Rcpp::List& x, const Rcpp::List& request) {
  const StoredTable table(x, request);
  const TableTests& tests = table.tests;
  const std::vector<Shape> shapes = cell_shapes(tests.model);
  const Alternative alternative = to_alternative(request);
  const bool is_restricted = tests.model.restricted.has_value();
  std::optional<Breadth> breadth;
  const auto measure = [&](Breadth guess) {
    if (Rf_isNull(field(x, "graph"))) return guess;
    if (!breadth) {
      breadth = measure_breadth(to_graph(field(x, "graph")),
                                tests.overall().form().beta());
    }
    return *breadth;
  };

  Fields fields;
  const auto names = read<std::vector<std::string>>(request, "methods");
  for (std::size_t i = 0; i < names.size(); ++i) {
    const Method method = tests.request.methods[i];
    const ChiSquare test = tests.overall().test(method, table.counts);
    const Doubt doubt =
        doubt_of_overall(tests, shapes, method, test.df, measure);
    fields.add(names[i].c_str(),
               from_chi_squares({test}).add("doubt", from_doubt(doubt)).list());
  }
  if (read<bool>(request, "diagonal")) {
    const Doubt doubt = is_restricted
                            ? Doubt::kStrata
                            : doubt_of_diagonal(tests, shapes, alternative);
    fields.add(
        "diagonal",
        Fields()
            .add("statistic", from_values({tests.diagonal.z(table.counts)}))
            .add("doubt", from_doubt(doubt))
            .list());
  }
  if (tests.request.classes) {
    const Doubt doubt = is_restricted
                            ? Doubt::kStrata
                            : doubt_of_classes(tests, shapes, table.counts);
    fields.add("classes", from_chi_squares(tests.class_tests(table.counts))
                              .add("doubt", from_doubt(doubt))
                              .list());
  }
  if (tests.request.cells) {
    const PooledCells cells(tests.cells(), table.counts);
    fields.add(
        "cells",
        from_cells(cells, is_restricted ? Doubt::kStrata
                                        : doubt_of_cells(shapes, alternative))
            .list());
  }
  return fields.list();
}

// `plans` names the families to simulate. Without a `seed` the data give one.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_simulate_table(const Rcpp::List& x, const Rcpp::List& request,
                              const Rcpp::List& null, const Rcpp::List& plans,
                              SEXP seed, const Rcpp::List& control) {
  const Engine engine(control);
  const StoredTable table(x, request);
  const CellRule rule(request);
  std::vector<Family<TestedTable>> families;
  for (const auto& [name, plan] : to_plans(plans)) {
    families.push_back(to_family(name, plan, rule));
  }
  return from_p_values(
      monte_carlo(TestedTable{table.counts, &table.tests, nullptr},
                  table.simulated(null, engine.workers()), families,
                  to_seed(seed).value_or(table.seed()), engine.workers()));
}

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

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_deviance_scores(const std::vector<double>& observed,
                                        const std::vector<double>& expected,
                                        const std::vector<double>& variance) {
  std::vector<double> scores(observed.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] = deviance_score(observed[i], expected.at(i), variance.at(i));
  }
  return from_values(scores);
}
