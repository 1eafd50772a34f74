// Bindings for R/table-cohort.R.
#include "bridge/tables.h"
#include "tables/bank.h"
#include "tables/cohort.h"

using namespace nnct;

namespace {

BankDraw beside_means(const Layers& layers) {
  BankDraw draw;
  for (const TestedTable& layer : layers) {
    draw.counts.push_back(layer.counts);
    draw.overlaps.push_back(layer.tests->cells().expected(layer.counts));
  }
  return draw;
}

void add_sample(SEXP given, SEXP request, Bank& bank, const Workers& workers) {
  SEXP x = field(given, "table");
  SEXP recipe = field(given, "null");
  const Layers layers = to_layers(x, request);
  BankSample sample{
      read<std::vector<int>>(given, "places"), {}, beside_means(layers)};
  require_intact(static_cast<int>(sample.places.size()) ==
                 layers[0].counts.classes);
  const Seed seed = to_seed(field(request, "seed")).value_or(seed_of(layers)) +
                    read<int>(given, "number");
  if (SEXP held = field(request, "contact"); !Rf_isNull(held)) {
    const auto among_all = from_r<std::vector<bool>>(held);
    std::vector<bool> is_fixed;
    for (const int place : sample.places)
      is_fixed.push_back(among_all.at(place));
    with_tiled_map(field(x, "graph"), [&](const TiledMap& map) {
      const std::vector<Contact> cells =
          find_contacts(map, is_fixed, std::vector<bool>(is_fixed.size(), true),
                        !Rf_isNull(recipe));
      bank.add(contact_sample(cells, sample.places), seed, workers);
      return R_NilValue;
    });
    return;
  }
  sample.is_shifted = !Rf_isNull(field(recipe, "fixed"));
  for (const TestedTable& layer : layers) {
    sample.layers.push_back(layer.tests->cells().beside(layer.counts));
    const NullModel& model = layer.tests->model;
    sample.labelled.push_back(expected_table(model.sums, model.sizes));
  }
  std::optional<ShiftedTables> shifts;
  if (sample.is_shifted) {
    shifts.emplace(to_shifted_tables(recipe, x, workers));
    const auto shifted = [&](bool is_recut) {
      return Null<BankDraw>{
          shifts->cost(), [&, is_recut](Stream& stream, int /*thread*/) {
            return shifts->draw(stream, is_recut, workers.nested());
          }};
    };
    sample.own.overlaps = shifts->overlaps();
    sample.null = shifted(false);
    if (!shifts->has_radius()) sample.recut = shifted(true);
    sample.cuts = std::sqrt(shifts->shifter().torus().steps());
  } else if (!Rf_isNull(recipe)) {
    sample.null = to_null(recipe, x, layers, workers).then(beside_means);
  }
  bank.add(sample, seed, workers);
}

}  // namespace

// Gives matrices with a column for each subject, which is a list of samples.
// [[Rcpp::export(rng = false)]]
SEXP cpp_banks(SEXP subjects, SEXP request, SEXP control) {
  const Engine engine(control);
  const WantedCells cells{read<int>(request, "count"),
                          read<std::vector<int>>(request, "bases"),
                          read<std::vector<int>>(request, "neighbors")};
  const std::vector<SEXP> all = elements(subjects);
  const std::vector<std::pair<const char*, std::vector<double> Bank::*>> parts{
      {"observed", &Bank::observed},  {"expected", &Bank::expected},
      {"variance", &Bank::variances}, {"means", &Bank::means},
      {"values", &Bank::values},      {"labelled", &Bank::labelled},
      {"uncut", &Bank::uncut},        {"bases", &Bank::bases}};
  std::vector<SEXP> matrices;
  Fields fields;
  for (std::size_t i = 0; i < all.size(); ++i) {
    Bank bank(cells, read<std::size_t>(request, "layers"),
              read<std::size_t>(request, "draws"));
    for (SEXP sample : elements(all[i])) {
      add_sample(sample, request, bank,
                 engine.workers().during(i, i + 1, all.size()));
      checkpoint();
    }
    bank.finish();
    for (std::size_t j = 0; j < parts.size(); ++j) {
      const std::vector<double>& values = bank.*parts[j].second;
      if (i == 0) {
        matrices.push_back(new_matrix(values.size(), all.size()));
        fields.add(parts[j].first, matrices[j]);
      }
      std::copy(values.begin(), values.end(),
                REAL(matrices[j]) + i * values.size());
    }
  }
  return fields.list();
}

// `found` is from cpp_banks(). Without a plan it gives only the estimates.
// [[Rcpp::export(rng = false)]]
SEXP cpp_test_cohort(SEXP found, SEXP request, SEXP wanted, SEXP control) {
  const Engine engine(control);
  SEXP means = field(found, "means");
  const auto rows = static_cast<std::size_t>(Rf_nrows(means));
  const Cohort cohort(
      {static_cast<std::size_t>(Rf_ncols(means)), rows,
       rows / read<std::size_t>(request, "layers"),
       1 + read<std::size_t>(request, "draws"), reals(means).first,
       reals(field(found, "values")).first,
       reals(field(request, "allowances")).first,
       reals(field(request, "errors")).first, read<double>(request, "jump"),
       read<bool>(request, "is_relative"), read<bool>(request, "is_sum")});
  CellRule rule = to_cell_rule(request);
  if (read<bool>(request, "is_shifted") && rule.score == Score::kDeviance)
    rule.score = Score::kBurst;
  const std::vector<CohortEstimate> cells = cohort.estimates(Score::kZ);
  Fields fields;
  for (const auto& [name, part] : {std::pair("z", &CohortEstimate::score),
                                   {"usual", &CohortEstimate::usual},
                                   {"share", &CohortEstimate::share},
                                   {"burst", &CohortEstimate::burst},
                                   {"df", &CohortEstimate::df},
                                   {"total", &CohortEstimate::total},
                                   {"subjects", &CohortEstimate::subjects},
                                   {"above", &CohortEstimate::above}}) {
    fields.add(name, from_values(parts_of(cells, part)));
  }
  fields.add("weight", from_matrix(cohort.weights(), rows))
      .add("common", cohort.common());
  for (const auto& [name, plan] : to_plans(wanted)) {
    const Seed seed =
        to_seed(field(request, "seed"))
            .value_or(seed_from(read<std::vector<double>>(found, "observed")));
    fields.add(name.c_str(),
               from_p_values(cohort.test(rule, plan, ~seed, engine.workers())));
  }
  return fields.list();
}
