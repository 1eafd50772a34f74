#include "bridge/tables.h"

#include <numeric>

#include "tables/nulls.h"

namespace nnct {
namespace {

// The offsets of `count` consecutive runs. When the runs all have
// length 1, as they do without ties, R stores none.
Array<int> to_offsets(SEXP stored, std::size_t count) {
  Array<int> offsets(count + 1);
  if (Rf_isNull(stored)) {
    std::iota(offsets.begin(), offsets.end(), 0);
    return offsets;
  }
  const Range<int> values = integers(stored);
  require_intact(values.size() == count + 1 && *values.first == 0 &&
                 std::is_sorted(values.begin(), values.end()));
  std::copy(values.begin(), values.end(), offsets.begin());
  return offsets;
}

SEXP from_offsets(const Array<int>& offsets) {
  int expected = 0;
  if (std::all_of(offsets.begin(), offsets.end(),
                  [&](int offset) { return offset == expected++; })) {
    return R_NilValue;
  }
  return to_r(offsets);
}

template <class T>
SEXP from_edges(const Graph& graph, T Edge::*part) {
  constexpr bool kIsReal = std::is_same_v<T, double>;
  SEXP parts = new_vector(kIsReal ? REALSXP : INTSXP, graph.edges.size());
  T* next = nullptr;
  if constexpr (kIsReal) {
    next = REAL(parts);
  } else {
    next = INTEGER(parts);
  }
  prefer_large_pages(next, graph.edges.size() * sizeof(T));
  Pace pace;
  for (const Edge& edge : graph.edges) {
    *next++ = edge.*part;
    pace();
  }
  return parts;
}

bool all_below(Range<int> values, std::size_t limit) {
  return std::all_of(values.begin(), values.end(), [limit](int value) {
    return value >= 0 && static_cast<std::size_t>(value) < limit;
  });
}

Labels to_labels(SEXP stored, int classes) {
  const Range<int> labels = integers(field(stored, "labels"));
  const auto sizes = read<std::vector<double>>(stored, "sizes");
  require_intact(static_cast<double>(labels.size()) ==
                     std::accumulate(sizes.begin(), sizes.end(), 0.0) &&
                 all_below(labels, classes));
  Labels own(labels.size());
  std::copy(labels.begin(), labels.end(), own.begin());
  return own;
}

std::optional<Strata> to_strata(SEXP stored, int classes) {
  if (Rf_isNull(field(stored, "strata"))) return std::nullopt;
  const Range<int> strata = integers(field(stored, "strata"));
  const Labels labels = to_labels(stored, classes);
  require_intact(strata.size() == labels.size() &&
                 all_below(strata, strata.size()));
  return Strata({strata.begin(), strata.end()}, labels, classes);
}

NullModel to_null_model(SEXP x) {
  NullModel model{to_sums(field(x, "sums")),
                  read<std::vector<double>>(x, "sizes")};
  if (const auto texture = read_optional<std::vector<double>>(x, "texture")) {
    model.texture = {texture->at(0), texture->at(1)};
  }
  if (SEXP pilot = field(x, "pilot"); !Rf_isNull(pilot)) {
    const Table means = to_table(field(x, "expected"));
    const Table variances = to_table(field(pilot, "variances"));
    require_intact(means.cells.size() ==
                       model.sizes.size() * model.sizes.size() &&
                   variances.classes == means.classes);
    model.simulated = {means, variances, read<double>(pilot, "diagonal")};
    if (SEXP seam = field(pilot, "seam"); !Rf_isNull(seam)) {
      model.simulated->shifts = {to_table(field(pilot, "own_weights")),
                                 Seam{to_table(field(seam, "means")),
                                      to_table(field(seam, "variances"))},
                                 to_table(field(pilot, "overlaps"))};
    }
  }
  return model;
}

}  // namespace

Table to_table(SEXP counts) {
  require_intact(Rf_isMatrix(counts) && Rf_nrows(counts) == Rf_ncols(counts));
  Table table(Rf_nrows(counts));
  std::copy_n(reals(counts).first, table.cells.size(), table.cells.begin());
  return table;
}

GraphSums to_sums(SEXP stored) {
  const auto sums = from_r<std::vector<double>>(stored);
  require_intact(sums.size() == 7);
  return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6]};
}

Graph to_graph(SEXP stored) {
  const int nodes = read<int>(stored, "nodes");
  const auto sizes = read<std::vector<int>>(stored, "sizes");
  const Range<int> targets = integers(field(stored, "target"));
  const Range<double> weights = reals(field(stored, "weight"));
  const Range<int> layers = integers(field(stored, "layer"));
  require_intact(nodes > 0);
  Graph graph;
  graph.layers = read_optional<int>(stored, "layers").value_or(1);
  graph.first_point = to_offsets(field(stored, "first_point"), nodes);
  graph.first_edge = to_offsets(field(stored, "first_edge"), nodes);
  require_intact(
      graph.first_edge.back() == static_cast<int>(targets.size()) &&
      std::adjacent_find(graph.first_point.begin(), graph.first_point.end()) ==
          graph.first_point.end() &&
      graph.points() == std::accumulate(sizes.begin(), sizes.end(), 0.0) &&
      (weights.first == nullptr || weights.size() == targets.size()) &&
      (layers.first == nullptr || layers.size() == targets.size()));
  for (const int count : integers(field(stored, "base_layers")))
    graph.base_layers.push_back(std::clamp(count, 0, graph.layers));
  require_intact(graph.base_layers.empty() ||
                 static_cast<int>(graph.base_layers.size()) == nodes);
  const double* weight = weights.first;
  const int* layer = layers.first;
  graph.edges.resize(targets.size());
  Edge* next = graph.edges.data();
  Pace pace;
  for (const int target : targets) {
    pace();
    const int own = layer == nullptr ? 0 : *layer++;
    require_intact(target >= 0 && target < nodes && own >= 0 &&
                   own < graph.layers);
    *next++ = {target, own, weight == nullptr ? 1 : *weight++};
  }
  return graph;
}

SEXP from_graph(const Graph& graph) {
  Fields fields;
  const bool is_plain = !graph.nearest.empty();
  fields.add("nodes", graph.nodes())
      .add("first_point",
           graph.has_piles() ? to_r(graph.first_point) : R_NilValue)
      .add("first_edge", from_offsets(graph.first_edge))
      .add("target",
           is_plain ? to_r(graph.nearest) : from_edges(graph, &Edge::target));
  if (std::any_of(graph.edges.begin(), graph.edges.end(),
                  [](const Edge& edge) { return edge.weight != 1; })) {
    fields.add("weight", from_edges(graph, &Edge::weight));
  }
  if (!graph.base_layers.empty()) fields.add("base_layers", graph.base_layers);
  if (graph.layers > 1) {
    fields.add("layers", graph.layers)
        .add("layer", from_edges(graph, &Edge::layer));
  }
  return fields.list();
}

SEXP with_tiled_map(SEXP stored,
                    const std::function<SEXP(const TiledMap&)>& use) {
  const int classes = Rf_length(field(stored, "sizes"));
  const Labels labels = to_labels(stored, classes);
  const Range<int> tiles = integers(field(stored, "tiles"));
  require_intact(tiles.size() * points_in_run(labels.size()) >= labels.size() &&
                 all_below(tiles, kTiles));
  return use({to_graph(stored),
              labels,
              to_strata(stored, classes),
              {tiles.begin(), tiles.end()},
              classes});
}

SEXP from_without_tiles(const WithoutTiles& found) {
  const std::size_t cells = found.counts.size() / kTiles;
  return Fields()
      .add("observed", from_matrix(found.counts, cells))
      .add("expected", from_matrix(found.means, cells))
      .list();
}

SEXP from_table(const Table& table) {
  return from_matrix(table.cells, table.classes);
}

SEXP from_sums(const GraphSums& sums) {
  return with_names(
      from_values({sums.n, sums.S, sums.A, sums.R, sums.T, sums.Q, sums.P}),
      {"n", "S", "A", "R", "T", "Q", "P"});
}

std::vector<Method> to_methods(SEXP request) {
  std::vector<Method> methods;
  for (const auto& name : read<std::vector<std::string>>(request, "methods")) {
    methods.push_back(method_named(name));
  }
  return methods;
}

CellRule to_cell_rule(SEXP request) {
  return {read<std::string>(request, "adjust"), to_alternative(request),
          read<int>(request, "sides"),
          read<std::vector<bool>>(request, "planned")};
}

TestedTable to_tested_table(SEXP x) {
  return {to_table(field(x, "counts")),
          to_null_model(x),
          {{read<bool>(x, "as_published")}, {}, {}, {}}};
}

TestedTable to_tested_table(SEXP x, SEXP request) {
  TableRequest wanted{
      {read<bool>(x, "as_published"), read<bool>(request, "qr_adjust")},
      to_methods(request),
      {},
      {}};
  if (const auto role = read_optional<std::string>(request, "classes")) {
    wanted.classes = to_enum<Role>(*role, {"base", "neighbor"});
  }
  if (const auto cells = read_optional<std::string>(request, "cells")) {
    wanted.cells = to_enum<CellMethod>(*cells, {"dixon", "III"});
  }
  return {to_table(field(x, "counts")), to_null_model(x), wanted};
}

Layers to_layers(SEXP x, SEXP request) {
  std::vector<SEXP> tables = elements(field(x, "inner"));
  tables.push_back(x);
  Layers layers;
  for (SEXP table : tables) {
    layers.push_back(Rf_isNull(request) ? to_tested_table(table)
                                        : to_tested_table(table, request));
  }
  return layers;
}

ShiftedTables to_shifted_tables(SEXP shift, SEXP x, const Workers& workers) {
  Sample sample = to_sample(shift);
  const auto fixed = read<std::vector<bool>>(shift, "fixed");
  std::vector<int> moving;
  const Table counts = to_table(field(x, "counts"));
  for (const Share& share : canonical_shares(sample.sizes, counts)) {
    if (!fixed.at(share.label)) moving.push_back(share.label);
  }
  const R_xlen_t links = Rf_xlength(field(field(x, "graph"), "target"));
  const std::vector<Covariate> covariates =
      to_covariates(field(shift, "covariates"), sample.points.size);
  auto wanted = read_optional<std::vector<bool>>(shift, "wanted")
                    .value_or(std::vector<bool>());
  require_intact(wanted.empty() || wanted.size() == counts.cells.size());
  return {std::move(sample),
          covariates,
          to_ground(shift),
          moving,
          counts,
          static_cast<double>(links),
          std::move(wanted),
          workers};
}

Null<Layers> to_null(SEXP null, SEXP x, const Layers& layers,
                     const Workers& workers) {
  const auto name = read<std::string>(null, "name");
  if (name == "shift")
    return shifted_tables(layers, to_shifted_tables(null, x, workers), workers);
  const TestedTable& table = layers.back();
  SEXP graph = field(x, "graph");
  const Shares shares =
      canonical_shares(read<std::vector<int>>(graph, "sizes"), table.counts);
  if (name == "csr") {
    return csr_tables(table.tests->request, to_graph_options(null), shares,
                      workers);
  }
  return relabelled_tables(
      layers, to_graph(graph),
      Shuffle::within(shares, to_strata(graph, table.counts.classes)), workers);
}

SEXP from_cells(const CellCounts& cells, Doubt doubt) {
  const int classes = cells.observed.classes;
  Fields fields;
  fields.add("observed", from_table(cells.observed))
      .add("expected", from_table(cells.expected))
      .add("variance", from_table(cells.variances))
      .add("z", from_matrix(cells.scores(Score::kZ), classes))
      .add("doubt", from_doubt(doubt));
  if (cells.shifts) fields.add("common", from_matrix(cells.common(), classes));
  return fields.list();
}

}  // namespace nnct
