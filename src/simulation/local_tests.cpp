#include "simulation/local_tests.h"

#include <algorithm>
#include <array>
#include <optional>

#include "inference/local_counts.h"
#include "inference/moments.h"

namespace nnct {
namespace {

// The urns of a point of `node` in stratum `own`, which is or is not marked.
void fill_urns(const Graph& graph, const Strata& strata, int node, int own,
               int is_marked, Urns& urns) {
  urns.clear();
  for (const Edge& edge : graph.edges_from(node)) {
    const auto add = [&](int s, int count) {
      count -= s == own && edge.target == node;
      if (count == 0) return;
      auto urn =
          std::partition_point(urns.begin(), urns.end(),
                               [s](const Urn& urn) { return urn.stratum < s; });
      if (urn == urns.end() || urn->stratum != s) {
        urn = urns.insert(urn, {s,
                                strata.size(s) - (s == own),
                                strata.size(s, 1) - (s == own && is_marked),
                                {}});
      }
      auto draws = std::partition_point(
          urn->draws.begin(), urn->draws.end(),
          [&](const Urn::Draws& draws) { return draws.weight < edge.weight; });
      if (draws == urn->draws.end() || draws->weight != edge.weight) {
        draws = urn->draws.insert(draws, {edge.weight, 0});
      }
      draws->count += count;
    };
    strata.for_runs(graph.first_point[edge.target],
                    graph.first_point[edge.target + 1], add);
  }
}

double draw_count(const Urns& urns, Stream& stream) {
  double sum = 0;
  for (const Urn& urn : urns) {
    auto points = static_cast<std::uint32_t>(urn.points);
    auto marked = static_cast<std::uint32_t>(urn.marked);
    for (const auto& [weight, count] : urn.draws) {
      for (int i = 0; i < count; ++i) {
        const bool is_marked = stream.below(points--) < marked;
        marked -= is_marked;
        sum += is_marked * weight;
      }
    }
  }
  return sum;
}

// Each point stops on its own, as Besag and Clifford (1991) do.
double simulated_p_value(const Urns& urns, double observed, Plan plan,
                         Stream stream) {
  if (plan.most == 0) return kUndefined;
  if (observed == 0) return 1;
  std::size_t extreme = 0;
  for (std::size_t done = 1; done <= plan.most; ++done) {
    if (draw_count(urns, stream) < less_rounding(observed)) continue;
    if (++extreme == plan.enough) {
      return static_cast<double>(extreme) / static_cast<double>(done);
    }
  }
  return static_cast<double>(1 + extreme) / static_cast<double>(1 + plan.most);
}

LocalTest test_urns(const Urns& urns, double observed, Plan plan, Seed seed,
                    int point) {
  if (const auto exact = CountDistribution::of(urns)) {
    return {observed, mean_count(urns), exact->tail(observed),
            exact->tail(most_count(urns)), false};
  }
  return {observed, mean_count(urns),
          simulated_p_value(urns, observed, plan, Stream(seed, point)),
          1 / static_cast<double>(1 + plan.most), true};
}

}  // namespace

std::vector<LocalTest> local_tests(const Graph& graph, const Labels& labels,
                                   const Strata& strata, Plan plan, Seed seed,
                                   const Workers& workers) {
  std::vector<int> marked(graph.nodes());
  for (int node = 0; node < graph.nodes(); ++node) {
    marked[node] = static_cast<int>(
        std::count(labels.begin() + graph.first_point[node],
                   labels.begin() + graph.first_point[node + 1], 1));
  }
  std::vector<LocalTest> tests(labels.size());
  workers.run(graph.nodes(), 256, [&](const Block& block) {
    Urns urns;
    for (int node = static_cast<int>(block.begin);
         node < static_cast<int>(block.end); ++node) {
      int point = graph.first_point[node];
      strata.for_runs(
          point, graph.first_point[node + 1], [&](int s, int count) {
            // The points of a pile and a stratum differ only in their own
            // label.
            std::array<std::optional<LocalTest>, 2> known;
            for (const int last = point + count; point < last; ++point) {
              const int own = labels[point];
              std::optional<LocalTest>& test = known[own];
              if (!test) {
                double observed = 0;
                for (const Edge& edge : graph.edges_from(node)) {
                  observed += edge.weight * (marked[edge.target] -
                                             own * (edge.target == node));
                }
                fill_urns(graph, strata, node, s, own, urns);
                test = test_urns(urns, observed, plan, seed, point);
                if (count > 1 || test->is_simulated) workers.checkpoint();
              }
              tests[point] = *test;
            }
          });
    }
  });
  return tests;
}

}  // namespace nnct
