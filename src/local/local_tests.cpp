#include "local/local_tests.h"

#include <algorithm>
#include <array>

#include "inference/moments.h"
#include "local/local_counts.h"
#include "simulation/relabelling.h"

namespace nnct {
namespace {

// The urns of a point of `node` in stratum `own`, which is or is not marked.
void fill_urns(const Graph& graph, const Strata& strata, int node, int own,
               int is_marked, Urns& urns) {
  urns.clear();
  Pace pace;
  for (const Edge& edge : graph.edges_from(node)) {
    const auto add = [&](int s, int /*first*/, int count) {
      count -= s == own && edge.target == node;
      if (count == 0) return;
      pace(urns.size() + graph.edges_from(node).size());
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
    strata.for_runs(graph, edge.target, add);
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

LocalTest test_urns(const Urns& urns, double observed, Plan plan, Seed seed,
                    const Workers& workers) {
  if (const auto tails = exact_tails(urns, {observed, most_count(urns)})) {
    return {observed, mean_count(urns), tails->front(), tails->back(), false};
  }
  LocalTest test{observed, mean_count(urns), plan.most > 0 ? 1 : kUndefined,
                 1 / static_cast<double>(1 + plan.most), true};
  if (plan.most == 0 || observed == 0) return test;
  Null<double> null{0, [&](Stream& stream, int /*thread*/) {
                      return draw_count(urns, stream);
                    }};
  for (const Urn& urn : urns) {
    for (const Urn::Draws& draws : urn.draws) null.cost += draws.count;
  }
  // Most points are plainly ordinary, and there are many.
  plan.first_pause = 2 * plan.enough;
  const Family<double> point{
      plan, Joint::kNone,
      [observed](const double& count) { return Scores{count / observed}; }};
  test.p_value = monte_carlo(observed, null, {point}, seed, workers)[0].own[0];
  return test;
}

}  // namespace

std::vector<LocalTest> local_tests(const LabelledGraph& found,
                                   const std::vector<bool>& is_marked,
                                   Plan plan, std::optional<Seed> seed,
                                   const Workers& workers) {
  const Graph& graph = found.graph;
  Labels labels = found.labels;
  std::vector<int> marked(graph.nodes());
  double places = 0;
  graph.for_each_node([&](int node) {
    for (int i = graph.first_point[node]; i < graph.first_point[node + 1];
         ++i) {
      labels[i] = is_marked.at(labels[i]);
      marked[node] += labels[i];
      places += labels[i] * (node % 4093);
    }
  });
  const Seed first_seed = Stream(seed.value_or(seed_from({places})), 0).word();
  const Strata strata(
      found.strata ? found.strata->by_point() : Array<int>(labels.size(), 0),
      labels, 2);

  std::vector<LocalTest> tests(labels.size());
  // The points of one node and stratum differ only in their own label.
  const auto test_alike = [&](int node, int stratum, int first, int last,
                              Urns& urns) {
    std::array<std::optional<LocalTest>, 2> known;
    for (int point = first; point < last; ++point) {
      const int own = labels[point];
      std::optional<LocalTest>& test = known[own];
      if (!test) {
        double observed = 0;
        for (const Edge& edge : graph.edges_from(node)) {
          observed +=
              edge.weight * (marked[edge.target] - own * (edge.target == node));
        }
        fill_urns(graph, strata, node, stratum, own, urns);
        test = test_urns(urns, observed, plan, first_seed + 2 * first + own,
                         workers.nested());
        checkpoint();
      }
      tests[found.rows[point]] = *test;
    }
  };
  workers.run(graph.nodes(), 1 + graph.nodes() / 1000, [&](const Block& block) {
    Urns urns;
    for (int node = static_cast<int>(block.begin);
         node < static_cast<int>(block.end); ++node) {
      strata.for_runs(graph, node, [&](int s, int first, int count) {
        test_alike(node, s, first, first + count, urns);
      });
    }
  });
  return tests;
}

}  // namespace nnct
