#include "inference/graph_sums.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace nnct {
namespace {

// For each node and layer, the weight that one of its points receives.
Array<double> column_sums(const Graph& graph) {
  const std::size_t layers = graph.layers;
  Array<double> sums(graph.nodes() * layers, 0.0);
  // Without piles, it does not matter which node an edge comes from.
  if (!graph.has_piles()) {
    Pace pace;
    for (const Edge& edge : graph.edges) {
      sums[edge.target * layers + edge.layer] += edge.weight;
      pace();
    }
    return sums;
  }
  graph.for_each_node([&](int node) {
    for (const Edge& edge : graph.edges_from(node)) {
      sums[edge.target * layers + edge.layer] +=
          edge.weight * (graph.size(node) - (edge.target == node));
    }
  });
  return sums;
}

// `terms` are by pairs of layers, and `degrees` is working space for each. With
// one layer they are arrays, which the compiler can keep in registers.
template <class Degrees, class Terms>
void add_node(const Graph& graph, int node, const double* columns,
              Degrees& degrees, Terms& terms) {
  const int layers = static_cast<int>(degrees.size());
  const auto layer_of = [=](const Edge& edge) {
    return layers == 1 ? 0 : edge.layer;
  };
  const double size = graph.size(node);
  for (int i = 0; i < layers; ++i) degrees[i] = {0, columns[i]};
  const EdgeRange edges = graph.edges_from(node);
  for (const Edge& edge : edges) {
    const double given = edge.weight * graph.reached(node, edge);
    degrees[layer_of(edge)].row += given;
    // Each unordered pair of edges is met once, and counts for both orders.
    SumTerms* own = &terms[layer_of(edge) * layers];
    own[layer_of(edge)].same += size * given * edge.weight;
    for (const Edge* later = &edge + 1;
         layers > 1 && later != edges.end() && later->target == edge.target;
         ++later) {
      own[later->layer].same += 2 * size * given * later->weight;
    }
    const int orders = (edge.target <= node) + (edge.target < node);
    // A lone edge is quicker to multiply by 0 than to branch on. Any edge will
    // do for that, and the node's own are at hand.
    EdgeRange replies = graph.edges_from(std::min(edge.target, node));
    if (replies.size() > 1) {
      if (orders == 0) continue;
      replies = graph.edges_between(edge.target, node);
    }
    for (const Edge& reply : replies) {
      own[layer_of(reply)].mutual +=
          orders * (reply.target == node) * size * given * reply.weight;
    }
  }
  SumTerms* next = terms.data();
  for (const Degree& other : degrees) {
    for (const Degree& one : degrees) (next++)->add_points(size, one, other);
  }
}

GraphSums sums_of_one_each(const Array<int>& nearest) {
  // In the plane, no point is the one nearest of more than five.
  std::vector<std::uint8_t> received(nearest.size());
  const auto n = static_cast<int>(nearest.size());
  std::int64_t shared = 0;
  int mutual = 0;
  Pace pace;
  for (int point = 0; point < n; ++point, pace()) {
    shared += received[nearest[point]]++;
    mutual += nearest[nearest[point]] == point;
  }
  return published_sums(n, static_cast<double>(2 * shared), mutual);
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
  if (!graph.nearest.empty()) return {sums_of_one_each(graph.nearest)};
  const std::size_t layers = graph.layers;
  const Array<double> columns = column_sums(graph);
  std::vector<SumTerms> terms = workers.sum<SumTerms>(
      graph.nodes(), 2048, layers * layers,
      [&](const Block& block, std::vector<SumTerms>& own) {
        const auto add_nodes = [&](auto degrees, auto terms) {
          Pace pace;
          for (int node = static_cast<int>(block.begin);
               node < static_cast<int>(block.end); ++node) {
            pace(graph.edges_from(node).size());
            add_node(graph, node, &columns[node * layers], degrees, terms);
          }
          own.assign(terms.begin(), terms.end());
        };
        if (layers == 1) {
          add_nodes(std::array<Degree, 1>(), std::array<SumTerms, 1>());
        } else {
          add_nodes(std::vector<Degree>(layers), own);
        }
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
