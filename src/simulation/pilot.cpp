#include "simulation/pilot.h"

#include <cmath>

namespace nnct {
namespace {

struct PilotRun {
  double count;
  std::vector<double> sums;
};

// `add(tables, sums)` adds one simulation to `width` sums. The seed comes from
// the means, which the observed labels have no say in.
template <class Add>
PilotRun run_pilot(const Graph& graph, const Shuffle& shuffle,
                   const Table& means, std::size_t width,
                   const Workers& workers, Add add) {
  const TableCounter counter(graph, means.classes);
  const Null<Tables> null = random_tables(counter, shuffle, workers);
  const std::size_t count = pilot_count(null.cost);
  const Seed seed = ~seed_from(means.cells);
  return {static_cast<double>(count),
          workers.sum(count, count / 16, width,
                      [&](const Block& block, std::vector<double>& sums) {
                        for (std::size_t i = block.begin; i < block.end; ++i) {
                          Stream stream(seed, i);
                          add(null.draw(stream, block.thread), sums.data());
                          workers.checkpoint();
                        }
                      })};
}

// A count that can vary differs from its exact mean, even where it is 0 in
// every simulation.
bool varies(double mean_square, double mean) {
  return std::sqrt(mean_square) > 1e-9 * mean;
}

// A pilot sees too few events of a rare count to measure its variance. So its
// variance over its mean starts from that of a few Poisson events.
double shrunk_variance(double mean, double sum, double squares, double count,
                       double heaviest) {
  if (!varies(squares / count, mean)) return 0;
  const double prior = 3 * heaviest;
  return mean * (squares + prior * heaviest) / (sum + prior);
}

}  // namespace

RestrictedMoments restricted_moments(const Graph& graph, const Strata& strata,
                                     const std::vector<int>& sizes,
                                     double heaviest, const Workers& workers) {
  const Table means = expected_tables(graph, strata, workers).front();
  // The diagonal's sum comes after the cells.
  std::vector<double> centres = means.cells;
  centres.push_back(means.trace());
  const PilotRun pilot =
      run_pilot(graph, {canonical_shares(sizes, means), &strata}, means,
                2 * centres.size(), workers, [&](Tables tables, double* sums) {
                  const double trace = tables.front().trace();
                  std::vector<double>& counts = tables.front().cells;
                  counts.push_back(trace);
                  for (std::size_t i = 0; i < counts.size(); ++i) {
                    sums[2 * i] += counts[i];
                    sums[2 * i + 1] +=
                        (counts[i] - centres[i]) * (counts[i] - centres[i]);
                  }
                });
  const auto variance = [&](std::size_t i) {
    return shrunk_variance(centres[i], pilot.sums[2 * i], pilot.sums[2 * i + 1],
                           pilot.count, heaviest);
  };
  Table variances(means.classes);
  for (std::size_t i = 0; i < variances.cells.size(); ++i)
    variances.cells[i] = variance(i);
  return {means, variances, variance(variances.cells.size())};
}

CaseMoments restricted_case_moments(const Graph& graph, const Shuffle& shuffle,
                                    const Workers& workers) {
  const Tables means = expected_tables(graph, *shuffle.strata, workers);
  const std::size_t layers = means.size();
  const PilotRun pilot =
      run_pilot(graph, shuffle, means.back(), layers * layers, workers,
                [&](const Tables& tables, double* sums) {
                  for (std::size_t j = 0; j < layers; ++j) {
                    for (std::size_t i = 0; i < layers; ++i) {
                      *sums++ += (tables[i](0, 0) - means[i](0, 0)) *
                                 (tables[j](0, 0) - means[j](0, 0));
                    }
                  }
                });
  CaseMoments moments{{}, pilot.sums};
  for (double& value : moments.covariance) value /= pilot.count;
  for (const Table& table : means) moments.means.push_back(table(0, 0));
  // One more event in each ring keeps rare ones from seeming to be dependent.
  const Rings rings(moments);
  for (std::size_t ring = 0; ring < layers; ++ring) {
    const double mean = rings.means[ring];
    if (!varies(rings.variances[ring], moments.means[ring])) continue;
    for (std::size_t j = ring; j < layers; ++j) {
      for (std::size_t i = ring; i < layers; ++i) {
        moments.covariance[i + j * layers] += mean / (1 + pilot.count * mean);
      }
    }
  }
  for (std::size_t i = 0; i < layers; ++i) {
    double& variance = moments.covariance[i * (layers + 1)];
    if (!varies(variance, moments.means[i])) variance = 0;
  }
  return moments;
}

}  // namespace nnct
