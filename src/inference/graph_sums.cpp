#include "inference/graph_sums.h"

#include <algorithm>
#include <cmath>

namespace nnct {
namespace {

// The sums that are kept for each pair of layers.
enum Term {
  kTotal,
  kSame,
  kMutual,
  kRowRow,
  kColumnColumn,
  kRowColumn,
  kTerms
};

// For each node and layer, the weight that one of its points receives.
std::vector<double> column_sums(const Graph& graph) {
  const std::size_t layers = graph.layers;
  std::vector<double> sums(graph.nodes() * layers);
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const Edge& edge : graph.edges_from(node)) {
      sums[edge.target * layers + edge.layer] +=
          edge.weight * (graph.size(node) - (edge.target == node));
    }
  }
  return sums;
}

// Adds `amount` times the weight of each edge to `target`, from `edge` on.
void add_run(const Edge* edge, const Edge* last, int target, double amount,
             double* sums_by_layer) {
  for (; edge != last && edge->target == target; ++edge) {
    sums_by_layer[std::ptrdiff_t{edge->layer} * kTerms] +=
        amount * edge->weight;
  }
}

void add_node(const Graph& graph, int node, const double* column,
              std::vector<double>& row, double* sums) {
  const std::size_t layers = graph.layers;
  const double size = graph.size(node);
  std::fill(row.begin(), row.end(), 0);
  const EdgeRange edges = graph.edges_from(node);
  for (const Edge& edge : edges) {
    const double given =
        edge.weight * (graph.size(edge.target) - (edge.target == node));
    row[edge.layer] += given;
    // Each unordered pair of edges is met once, and mirrored at the end.
    double* layer_sums = sums + edge.layer * layers * kTerms;
    layer_sums[edge.layer * kTerms + kSame] += size * given * edge.weight / 2;
    add_run(&edge + 1, edges.end(), edge.target, size * given,
            layer_sums + kSame);
    if (edge.target > node) continue;
    const EdgeRange replies = graph.edges_between(edge.target, node);
    add_run(replies.begin(), replies.end(), node,
            size * given * (edge.target == node ? 0.5 : 1),
            layer_sums + kMutual);
  }
  for (std::size_t j = 0; j < layers; ++j) {
    sums[j * layers * kTerms + kTotal] += size * row[j];
    for (std::size_t i = 0; i < layers; ++i) {
      double* terms = sums + (i + j * layers) * kTerms;
      terms[kRowRow] += size * row[i] * row[j];
      terms[kColumnColumn] += size * column[i] * column[j];
      terms[kRowColumn] += size * row[i] * column[j];
    }
  }
}

// Layers are differences between one k and the next. Every sum is linear in
// each of its two layers, so running totals give the sums of the ks themselves.
void accumulate_layers(std::size_t layers, std::vector<double>& sums) {
  const std::size_t stride = layers * kTerms;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (i % stride >= kTerms) sums[i] += sums[i - kTerms];
  }
  for (std::size_t i = stride; i < sums.size(); ++i)
    sums[i] += sums[i - stride];
}

double effective_points(const Graph& graph, const std::vector<double>& shares) {
  double sum = 0;
  double squares = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    sum += graph.size(node) * shares[node];
    squares += graph.size(node) * shares[node] * shares[node];
  }
  return squares > 0 ? sum * sum / squares : 0;
}

// Half the third absolute moment, which bounds the skewness generously.
double hubs_among(const Graph& graph, const std::vector<double>& sums) {
  const double n = graph.points();
  double mean = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    mean += graph.size(node) * sums[node] / n;
  }
  double squares = 0;
  double cubes = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    const double gap = std::abs(sums[node] / mean - 1);
    squares += graph.size(node) * gap * gap / n;
    cubes += graph.size(node) * gap * gap * gap / n;
  }
  // Sums that hardly differ add little to a count's variance.
  return cubes / std::pow(squares + 0.01, 1.5) / 2;
}

}  // namespace

Texture measure_texture(const Graph& graph) {
  Texture texture;
  std::vector<double> rows(graph.nodes());
  double squares = 0;
  double fourths = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const Edge& edge : graph.edges_from(node)) {
      rows[node] +=
          edge.weight * (graph.size(edge.target) - (edge.target == node));
      const double square = edge.weight * edge.weight;
      squares += square;
      fourths += square * square;
    }
    if (rows[node] == 0) texture.isolated += graph.size(node);
  }
  if (squares == 0) return texture;
  texture.heaviest = std::sqrt(fourths / squares);
  texture.hubs = std::max({texture.hubs, hubs_among(graph, rows),
                           hubs_among(graph, column_sums(graph))});
  return texture;
}

Breadth measure_breadth(const Graph& graph, double beta) {
  std::vector<double> columns = column_sums(graph);
  std::vector<double> lopsided(graph.nodes());
  double mean = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    for (const Edge& edge : graph.edges_from(node)) {
      const int others = graph.size(edge.target) - (edge.target == node);
      columns[node] -= beta * edge.weight * others;
      const EdgeRange replies = graph.edges_between(edge.target, node);
      const bool is_mutual = replies.begin() != replies.end();
      const double gap =
          edge.weight - (is_mutual ? replies.begin()->weight : 0);
      lopsided[node] += gap * gap * others;
      if (!is_mutual) lopsided[edge.target] += gap * gap * graph.size(node);
    }
    mean += columns[node] * graph.size(node) / graph.points();
  }
  for (double& column : columns) column = (column - mean) * (column - mean);
  return {effective_points(graph, columns), effective_points(graph, lopsided)};
}

std::vector<GraphSums> graph_sums(const Graph& graph, const Workers& workers) {
  const std::size_t layers = graph.layers;
  const std::vector<double> columns = column_sums(graph);
  std::vector<double> sums = workers.sum(
      graph.nodes(), 2048, layers * layers * kTerms,
      [&](const Block& block, std::vector<double>& block_sums) {
        std::vector<double> row(layers);
        for (std::size_t node = block.begin; node < block.end; ++node) {
          add_node(graph, static_cast<int>(node), &columns[node * layers], row,
                   block_sums.data());
        }
      });
  accumulate_layers(layers, sums);

  std::vector<GraphSums> result;
  for (std::size_t j = 0; j < layers; ++j) {
    for (std::size_t i = 0; i < layers; ++i) {
      const double* terms = &sums[(i + j * layers) * kTerms];
      const double* mirror = &sums[(j + i * layers) * kTerms];
      const double total =
          i == j ? terms[kTotal] : std::sqrt(terms[kTotal] * mirror[kTotal]);
      const double same = terms[kSame] + mirror[kSame];
      const double mutual = terms[kMutual] + mirror[kMutual];
      result.push_back({static_cast<double>(graph.points()), total, same,
                        mutual, terms[kRowRow] - same,
                        terms[kColumnColumn] - same,
                        (terms[kRowColumn] + mirror[kRowColumn]) / 2 - mutual});
    }
  }
  return result;
}

}  // namespace nnct
