// Bindings for R/table-tests.R.
#include "stored_table.h"

using namespace nnct;

namespace {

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
Rcpp::NumericVector cpp_deviance_scores(const std::vector<double>& observed,
                                        const std::vector<double>& expected,
                                        const std::vector<double>& variance) {
  std::vector<double> scores(observed.size());
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] = deviance_score(observed[i], expected.at(i), variance.at(i));
  }
  return from_values(scores);
}
