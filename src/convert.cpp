#include "convert.h"

#include <array>
#include <cmath>
#include <cstring>
#include <numeric>

namespace nnct {
namespace {

void require_intact(bool condition) {
  if (!condition) {
    throw InputError(
        "This object has been altered, and its parts no longer fit together. "
        "Build it again from the data.");
  }
}

// The offsets of `count` consecutive runs. When the runs all have
// length 1, as they do without ties, R stores none.
Array<int> to_offsets(SEXP stored, std::size_t count) {
  Array<int> offsets(count + 1);
  if (Rf_isNull(stored)) {
    std::iota(offsets.begin(), offsets.end(), 0);
    return offsets;
  }
  const Rcpp::IntegerVector values(stored);
  require_intact(static_cast<std::size_t>(values.size()) == count + 1 &&
                 values[0] == 0 &&
                 std::is_sorted(values.begin(), values.end()));
  std::copy(values.begin(), values.end(), offsets.begin());
  return offsets;
}

Rcpp::RObject from_offsets(const Array<int>& offsets) {
  int expected = 0;
  if (std::all_of(offsets.begin(), offsets.end(),
                  [&](int offset) { return offset == expected++; })) {
    return R_NilValue;
  }
  return Rcpp::IntegerVector(offsets.begin(), offsets.end());
}

}  // namespace

Engine::Engine(const Rcpp::List& control)
    : progress_(field(control, "progress")),
      monitor_([this](double share) {
        // Rcpp's own check would report a time limit as an interrupt.
        Rcpp::unwindProtect([] {
          R_CheckUserInterrupt();
          return R_NilValue;
        });
        progress_(share);
      }),
      workers_(read<int>(control, "threads"), monitor_) {}

SEXP field(const Rcpp::List& list, const char* name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return list[i];
  }
  return R_NilValue;
}

Coordinates to_coordinates(const Rcpp::List& axes) {
  require_intact(axes.size() == 2 || axes.size() == 3);
  Coordinates points{{},
                     static_cast<int>(axes.size()),
                     static_cast<std::size_t>(Rf_xlength(axes[0]))};
  for (int axis = 0; axis < points.dimensions; ++axis) {
    SEXP values = axes[axis];
    require_intact(TYPEOF(values) == REALSXP &&
                   static_cast<std::size_t>(Rf_xlength(values)) == points.size);
    points.axes[axis] = REAL(values);
  }
  return points;
}

std::vector<Ring> to_rings(const Rcpp::List& rings) {
  std::vector<Ring> result(rings.size());
  for (R_xlen_t i = 0; i < rings.size(); ++i) {
    const Rcpp::List axes = rings[i];
    const Coordinates corners = to_coordinates(axes);
    for (std::size_t row = 0; row < corners.size; ++row) {
      const Point corner = corners.planar(row);
      require_intact(std::isfinite(corner.x * corner.x + corner.y * corner.y));
      result[i].push_back(corner);
    }
  }
  return result;
}

std::optional<Window> to_window(SEXP window) {
  if (Rf_isNull(window)) return std::nullopt;
  return Window(to_rings(field(window, "rings")));
}

GraphOptions to_graph_options(const Rcpp::List& settings) {
  GraphOptions options;
  options.neighbors.ks = read<std::vector<int>>(settings, "k");
  options.neighbors.ties = to_enum<Ties>(read<std::string>(settings, "ties"),
                                         {"split", "first", "all"});
  options.neighbors.radius = read_optional<double>(settings, "radius");
  options.neighbors.tolerance = read_optional<double>(settings, "tolerance");
  options.neighbors.sphere_radius =
      read_optional<double>(settings, "sphere_radius");
  options.edge = to_enum<EdgeRule>(read<std::string>(settings, "edge"),
                                   {"none", "torus", "buffer"});
  options.window = to_window(field(settings, "window"));
  options.inner_window = to_window(field(settings, "inner_window"));
  options.buffer_width = read_optional<double>(settings, "buffer_width");
  return options;
}

Generator to_generator(const Rcpp::List& generator) {
  return {to_enum<Process>(read<std::string>(generator, "process"),
                           {"csr", "segregation", "association", "disjoint"}),
          read<std::vector<int>>(generator, "sizes"),
          read_optional<double>(generator, "parameter").value_or(0),
          to_window(field(generator, "window"))};
}

std::optional<Seed> to_seed(SEXP halves) {
  if (Rf_isNull(halves)) return std::nullopt;
  const auto values = Rcpp::as<std::vector<int>>(halves);
  return static_cast<Seed>(values.at(0)) << 32 | values.at(1);
}

std::map<std::string, Plan> to_plans(const Rcpp::List& plans) {
  std::map<std::string, Plan> result;
  R_xlen_t next = 0;
  for (const auto& name : Rcpp::as<std::vector<std::string>>(plans.names())) {
    const Rcpp::List plan = plans[next++];
    result[name] = {read<std::size_t>(plan, "most"),
                    read<std::size_t>(plan, "enough")};
  }
  return result;
}

Simulations to_simulations(const Rcpp::List& simulations) {
  return {read<std::size_t>(simulations, "count"),
          to_seed(field(simulations, "seed")).value_or(0)};
}

std::vector<Method> to_methods(const std::vector<std::string>& names) {
  std::vector<Method> methods;
  methods.reserve(names.size());
  for (const std::string& name : names) {
    methods.push_back(to_enum<Method>(
        name, {"pielou", "dixon", "I", "II", "III", "symmetry"}));
  }
  return methods;
}

Alternative to_alternative(const Rcpp::List& request) {
  return to_enum<Alternative>(read<std::string>(request, "alternative"),
                              {"two.sided", "greater", "less"});
}

Table to_table(const Rcpp::NumericMatrix& counts) {
  require_intact(counts.nrow() == counts.ncol());
  Table table(counts.nrow());
  std::copy(counts.begin(), counts.end(), table.cells.begin());
  return table;
}

GraphSums to_sums(const Rcpp::NumericVector& sums) {
  require_intact(sums.size() == 7);
  return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6]};
}

Graph to_graph(const Rcpp::List& stored) {
  const int nodes = read<int>(stored, "nodes");
  const auto sizes = read<std::vector<int>>(stored, "sizes");
  const Rcpp::IntegerVector targets(field(stored, "target"));
  SEXP weights = field(stored, "weight");
  require_intact(nodes > 0);
  Graph graph;
  graph.first_point = to_offsets(field(stored, "first_point"), nodes);
  graph.first_edge = to_offsets(field(stored, "first_edge"), nodes);
  require_intact(
      graph.first_edge.back() == targets.size() &&
      std::adjacent_find(graph.first_point.begin(), graph.first_point.end()) ==
          graph.first_point.end() &&
      graph.points() == std::accumulate(sizes.begin(), sizes.end(), 0.0) &&
      (Rf_isNull(weights) ||
       (TYPEOF(weights) == REALSXP && Rf_xlength(weights) == targets.size())));
  const double* weight = Rf_isNull(weights) ? nullptr : REAL(weights);
  graph.edges.reserve(targets.size());
  for (const int target : targets) {
    require_intact(target >= 0 && target < nodes);
    graph.edges.push_back({target, 0, weight == nullptr ? 1 : *weight++});
  }
  return graph;
}

std::optional<Strata> to_strata(const Rcpp::List& stored, int classes) {
  if (Rf_isNull(field(stored, "strata"))) return std::nullopt;
  const Rcpp::IntegerVector strata(field(stored, "strata"));
  const Rcpp::IntegerVector labels(field(stored, "labels"));
  const auto sizes = read<std::vector<double>>(stored, "sizes");
  const auto all_below = [](const Rcpp::IntegerVector& values, R_xlen_t limit) {
    return std::all_of(values.begin(), values.end(), [limit](int value) {
      return value >= 0 && value < limit;
    });
  };
  require_intact(strata.size() == labels.size() &&
                 static_cast<double>(strata.size()) ==
                     std::accumulate(sizes.begin(), sizes.end(), 0.0) &&
                 all_below(strata, strata.size()) &&
                 all_below(labels, classes));
  Labels own(labels.size());
  std::copy(labels.begin(), labels.end(), own.begin());
  return Strata({strata.begin(), strata.end()}, own, classes);
}

NullModel to_null_model(const Rcpp::List& x) {
  NullModel model{to_sums(field(x, "sums")),
                  read<std::vector<double>>(x, "sizes")};
  if (const auto texture = read_optional<std::vector<double>>(x, "texture")) {
    model.texture = {texture->at(0), texture->at(1)};
  }
  if (const auto pilot = read_optional<Rcpp::List>(x, "pilot")) {
    const Table means = to_table(field(x, "expected"));
    const Table variances = to_table(field(*pilot, "variances"));
    require_intact(means.cells.size() ==
                       model.sizes.size() * model.sizes.size() &&
                   variances.classes == means.classes);
    model.restricted = {means, variances, read<double>(*pilot, "diagonal")};
  }
  return model;
}

Rcpp::List from_graph(const Graph& graph) {
  Rcpp::IntegerVector targets(Rcpp::no_init(graph.first_edge.back()));
  int* target = targets.begin();
  bool weighted = false;
  for (const Edge& edge : graph.edges) {
    *target++ = edge.target;
    weighted |= edge.weight != 1;
  }
  Fields fields;
  fields.add("nodes", graph.nodes())
      .add("first_point", from_offsets(graph.first_point))
      .add("first_edge", from_offsets(graph.first_edge))
      .add("target", targets);
  if (weighted) {
    Rcpp::NumericVector weights(Rcpp::no_init(graph.first_edge.back()));
    std::transform(graph.edges.begin(), graph.edges.end(), weights.begin(),
                   [](const Edge& edge) { return edge.weight; });
    fields.add("weight", weights);
  }
  return fields.list();
}

Rcpp::NumericVector from_census(const PileCensus& census) {
  Rcpp::NumericVector result{census.piles, census.points, census.alike};
  result.names() = std::vector<std::string>{"piles", "points", "alike"};
  return result;
}

std::string from_doubt(Doubt doubt) {
  constexpr std::array<const char*, 4> kNames{"", "counts", "places", "strata"};
  return kNames.at(static_cast<std::size_t>(doubt));
}

Rcpp::List from_p_values(const NamedPValues& families) {
  Fields fields;
  for (const auto& [name, p] : families) {
    Fields family;
    family.add("scores", from_values(p.observed))
        .add("p_simulated", from_values(p.own))
        .add("nsim", static_cast<int>(p.simulations));
    if (!p.joint.empty()) family.add("p_joint", from_values(p.joint));
    fields.add(name.c_str(), family.list());
  }
  return fields.list();
}

Rcpp::List Fields::list() const {
  Rcpp::List list(values_.begin(), values_.end());
  list.names() = names_;
  return list;
}

Rcpp::NumericVector from_values(const std::vector<double>& values) {
  Rcpp::NumericVector result(values.begin(), values.end());
  for (double& value : result) {
    if (std::isnan(value)) value = NA_REAL;
  }
  return result;
}

Rcpp::NumericVector from_matrix(const std::vector<double>& values,
                                std::size_t rows) {
  Rcpp::NumericVector matrix = from_values(values);
  matrix.attr("dim") = Rcpp::Dimension(rows, values.size() / rows);
  return matrix;
}

Rcpp::NumericVector from_table(const Table& table) {
  return from_matrix(table.cells, table.classes);
}

Rcpp::NumericVector from_sums(const GraphSums& sums) {
  Rcpp::NumericVector result{sums.n, sums.S, sums.A, sums.R,
                             sums.T, sums.Q, sums.P};
  result.names() = std::vector<std::string>{"n", "S", "A", "R", "T", "Q", "P"};
  return result;
}

}  // namespace nnct
