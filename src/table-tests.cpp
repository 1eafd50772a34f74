// Bindings for R/table-tests.R.
#include "bridge/tables.h"
#include "tables/doubts.h"
#include "tables/leaning.h"
#include "tables/nulls.h"
#include "tables/shift_moments.h"

using namespace nnct;

namespace {

Fields from_chi_squares(const std::vector<ChiSquare>& tests, Doubt doubt) {
  return Fields()
      .add("statistic", from_values(parts_of(tests, &ChiSquare::statistic)))
      .add("df", from_values(parts_of(tests, &ChiSquare::df)))
      .add("doubt", from_doubt(doubt));
}

struct Overall {
  ChiSquare test;
  Doubt doubt;
  bool is_dixon;  // is it version III, and the same as Dixon's?
};

// `table` is what was read from `x`.
Overall test_overall(SEXP x, const TestedTable& table, Method method,
                     TableDoubts& doubts) {
  std::function<Graph()> read_graph = [&] {
    return to_graph(field(x, "graph"));
  };
  if (Rf_isNull(field(x, "graph"))) read_graph = nullptr;
  const auto& overall = table.tests->overall();
  const ChiSquare test = overall.test(method, table.counts);
  return {test, doubts.of_overall(method, test.df, read_graph),
          method == Method::kIII && overall.form().columns().df == 0};
}

}  // namespace

// Gives each test's statistics, and any doubt about its approximation.
// [[Rcpp::export(rng = false)]]
SEXP cpp_table_tests(SEXP x, SEXP request, SEXP control) {
  const Engine engine(control);
  const TestedTable table = to_tested_table(x, request);
  const auto& [counts, owner, tests] = table;
  const Alternative alternative = to_alternative(request);
  TableDoubts doubts(*tests);

  Fields fields;
  for (const auto& name : read<std::vector<std::string>>(request, "methods")) {
    const auto [test, doubt, is_dixon] =
        test_overall(x, table, method_named(name), doubts);
    fields.add(name.c_str(), from_chi_squares({test}, doubt)
                                 .add("is_dixon", static_cast<int>(is_dixon))
                                 .list());
  }
  if (read<bool>(request, "diagonal")) {
    const ChiSquare z{tests->diagonal.z(counts), kUndefined};
    fields.add("diagonal",
               from_chi_squares({z}, doubts.of_diagonal(alternative)).list());
  }
  if (tests->request.classes) {
    const std::vector<ChiSquare> rows = tests->class_tests(counts);
    const std::vector<double> deviances =
        tests->class_deviances(tests->dixon_cells(), counts);
    fields.add("classes", from_chi_squares(rows, doubts.of_classes(rows))
                              .add("deviance", from_values(deviances))
                              .list());
  }
  if (tests->request.cells) {
    fields.add("cells", from_cells(tests->cells().beside(counts),
                                   doubts.of_cells(alternative)));
  }
  return fields.list();
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_leaning(SEXP x, int net) {
  const Call call;
  const Leaning leaning = leaning_of(to_tested_table(x), net);
  return Fields()
      .add("classes", leaning.classes)
      .add("both", leaning.is_both)
      .add("direction", leaning.direction)
      .list();
}

// One overall test of many tables, as columns. A row is `plain` unless its
// approximation is in doubt or its table leans both ways.
// [[Rcpp::export(rng = false)]]
SEXP cpp_overall_rows(SEXP tables, SEXP nets, SEXP request, SEXP control) {
  const Engine engine(control);
  const Method method = to_methods(request).at(0);
  const auto net = from_r<std::vector<int>>(nets);
  std::vector<ChiSquare> tests;
  std::vector<int> directions;
  std::vector<bool> is_dixon;
  std::vector<bool> is_plain;
  for (SEXP x : elements(tables)) {
    const Leaning leaning =
        leaning_of(to_tested_table(x), net.at(tests.size()));
    const TestedTable table = to_tested_table(x, request);
    TableDoubts doubts(*table.tests);
    const Overall found = test_overall(x, table, method, doubts);
    tests.push_back(found.test);
    directions.push_back(leaning.direction);
    is_dixon.push_back(found.is_dixon);
    is_plain.push_back(found.doubt == Doubt::kNone && !leaning.is_both);
    checkpoint();
  }
  return from_chi_squares(tests, Doubt::kNone)
      .add("direction", directions)
      .add("is_dixon", is_dixon)
      .add("is_plain", is_plain)
      .list();
}

// Gives them for each layer.
// [[Rcpp::export(rng = false)]]
SEXP cpp_shifted_moments(SEXP x, SEXP shift, int most, SEXP control) {
  const Engine engine(control);
  std::vector<CellCounts> labelled;
  for (const TestedTable& layer : to_layers(x, R_NilValue))
    labelled.push_back(layer.tests->dixon_cells().beside(layer.counts));
  const auto from_moments = [](const auto& both) {
    return Fields()
        .add("means", from_table(both.means))
        .add("variances", from_table(both.variances));
  };
  std::vector<SEXP> layers;
  for (const SimulatedMoments& moments :
       shifted_moments(to_shifted_tables(shift, x, engine.workers()), labelled,
                       most, engine.workers())) {
    Fields fields = from_moments(moments);
    if (moments.shifts && moments.shifts->seam) {
      fields.add("own_weights", from_table(moments.shifts->own_weights))
          .add("overlaps", from_table(moments.shifts->overlaps))
          .add("plain_means", from_table(moments.shifts->plain_means))
          .add("seam", from_moments(*moments.shifts->seam).list());
    }
    layers.push_back(fields.list());
  }
  return to_r(layers);
}

// `wanted` has a plan for each family. Without a `seed` the data give one.
// [[Rcpp::export(rng = false)]]
SEXP cpp_simulate_table(SEXP x, SEXP request, SEXP null, SEXP wanted, SEXP seed,
                        SEXP control) {
  const Engine engine(control);
  const Layers layers = to_layers(x, request);
  const Plans plans = to_plans(wanted);
  std::vector<Family<Layers>> families;
  for (const auto& [name, plan] : plans) {
    families.push_back(table_family(name, plan, to_cell_rule(request)));
  }
  return from_p_values(
      monte_carlo(layers, to_null(null, x, layers, engine.workers()), families,
                  to_seed(seed).value_or(seed_of(layers)), engine.workers()),
      plans);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_deviance_scores(SEXP observed, SEXP expected, SEXP variance,
                         bool is_shifted) {
  const Call call;
  auto scores = from_r<std::vector<double>>(observed);
  const auto means = from_r<std::vector<double>>(expected);
  const auto variances = from_r<std::vector<double>>(variance);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] = score_of(is_shifted ? Score::kBurst : Score::kDeviance,
                         scores[i], means.at(i), variances.at(i));
  }
  return from_values(scores);
}
