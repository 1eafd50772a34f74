#include "inference/graph_sums.h"

#include <algorithm>
#include <cmath>

namespace nnct {
namespace {

// For each node and layer, the weight that one of its points receives.
Array<double> column_sums(const Graph& graph) {
  const std::size_t layers = graph.layers;
  Array<double> sums(graph.nodes() * layers, 0.0);
  graph.for_each_node([&](int node) {
    for (const Edge& edge : graph.edges_from(node)) {
      sums[edge.target * layers + edge.layer] +=
          edge.weight * (graph.size(node) - (edge.target == node));
    }
  });
  return sums;
}

// `terms` are by pairs of layers, and `degrees` is working space.
void add_node(const Graph& graph, int node, const double* columns,
              std::vector<Degree>& degrees, SumTerms* terms) {
  const int layers = graph.layers;
  const double size = graph.size(node);
  for (int i = 0; i < layers; ++i) degrees[i] = {0, columns[i]};
  const EdgeRange edges = graph.edges_from(node);
  for (const Edge& edge : edges) {
    const double given = edge.weight * graph.reached(node, edge);
    degrees[edge.layer].row += given;
    // Each unordered pair of edges is met once, and counts for both orders.
    SumTerms* own = terms + edge.layer * layers;
    own[edge.layer].same += size * given * edge.weight;
    for (const Edge* later = &edge + 1;
         later != edges.end() && later->target == edge.target; ++later) {
      own[later->layer].same += 2 * size * given * later->weight;
    }
    if (edge.target > node) continue;
    for (const Edge& reply : graph.edges_between(edge.target, node)) {
      own[reply.layer].mutual +=
          (edge.target == node ? 1 : 2) * size * given * reply.weight;
    }
  }
  for (const Degree& other : degrees) {
    for (const Degree& one : degrees) (terms++)->add_points(size, one, other);
  }
}

double effective_points(const Graph& graph, const Array<double>& shares) {
  double sum = 0;
  double squares = 0;
  for (int node = 0; node < graph.nodes(); ++node) {
    sum += graph.size(node) * shares[node];
    squares += graph.size(node) * shares[node] * shares[node];
  }
  return squares > 0 ? sum * sum / squares : 0;
}

// Half the third absolute moment, which bounds the skewness generously.
double hubs_among(const Graph& graph, const Array<double>& sums) {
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
  // Set by judgement: sums that differ by less than a tenth of their mean add
  // little to a count's variance, so their skewness fades out.
  constexpr double kSlight = 0.1;
  return cubes / std::pow(squares + kSlight * kSlight, 1.5) / 2;
}

}  // namespace

Texture measure_texture(const Graph& graph) {
  Texture texture;
  Array<double> rows(graph.nodes(), 0.0);
  double squares = 0;
  double fourths = 0;
  graph.for_each_node([&](int node) {
    for (const Edge& edge : graph.edges_from(node)) {
      rows[node] += edge.weight * graph.reached(node, edge);
      const double square = edge.weight * edge.weight;
      squares += square;
      fourths += square * square;
    }
    if (rows[node] == 0) texture.isolated += graph.size(node);
  });
  if (squares == 0) return texture;
  texture.heaviest = std::sqrt(fourths / squares);
  texture.hubs = std::max({texture.hubs, hubs_among(graph, rows),
                           hubs_among(graph, column_sums(graph))});
  return texture;
}

Breadth measure_breadth(const Graph& graph, double beta) {
  Array<double> columns = column_sums(graph);
  Array<double> lopsided(graph.nodes(), 0.0);
  double mean = 0;
  graph.for_each_node([&](int node) {
    for (const Edge& edge : graph.edges_from(node)) {
      const int others = graph.reached(node, edge);
      columns[node] -= beta * edge.weight * others;
      const EdgeRange replies = graph.edges_between(edge.target, node);
      const bool is_mutual = replies.begin() != replies.end();
      const double gap =
          edge.weight - (is_mutual ? replies.begin()->weight : 0);
      lopsided[node] += gap * gap * others;
      if (!is_mutual) lopsided[edge.target] += gap * gap * graph.size(node);
    }
    mean += columns[node] * graph.size(node) / graph.points();
  });
  for (double& column : columns) column = (column - mean) * (column - mean);
  return {effective_points(graph, columns), effective_points(graph, lopsided)};
}

SumTerms& SumTerms::operator+=(const SumTerms& other) {
  for (const auto term :
       {&SumTerms::total, &SumTerms::same, &SumTerms::mutual,
        &SumTerms::row_row, &SumTerms::column_column, &SumTerms::row_column}) {
    this->*term += other.*term;
  }
  return *this;
}

std::vector<GraphSums> graph_sums(const Graph& graph, const Workers& workers) {
  const std::size_t layers = graph.layers;
  const Array<double> columns = column_sums(graph);
  std::vector<SumTerms> terms = workers.sum<SumTerms>(
      graph.nodes(), 2048, layers * layers,
      [&](const Block& block, std::vector<SumTerms>& own) {
        std::vector<Degree> degrees(layers);
        graph.for_each_node(static_cast<int>(block.begin),
                            static_cast<int>(block.end), [&](int node) {
                              add_node(graph, node, &columns[node * layers],
                                       degrees, own.data());
                            });
      });
  // A total is of one layer alone, so the first column holds those of each k.
  accumulate_layers(layers, terms);

  std::vector<GraphSums> result;
  for (std::size_t j = 0; j < layers; ++j) {
    for (std::size_t i = 0; i < layers; ++i) {
      SumTerms both = terms[i + j * layers];
      for (const auto term :
           {&SumTerms::same, &SumTerms::mutual, &SumTerms::row_column}) {
        both.*term = (both.*term + terms[j + i * layers].*term) / 2;
      }
      both.total =
          i == j ? terms[i].total : std::sqrt(terms[i].total * terms[j].total);
      result.push_back(both.among(graph.points()));
    }
  }
  return result;
}

}  // namespace nnct
