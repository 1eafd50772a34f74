// Bands and a global test from simulated curves.
#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "curves/estimator.h"
#include "simulation/ties.h"

namespace nnct {

struct Band {
  Curve lower;
  Curve upper;
};

struct Envelope {
  Band pointwise;
  Band global;
  double p_value;
};

// For one curve: at each r, how many curves are as far out on its side.
using Depths = std::vector<int>;

// A curve is more extreme when its smallest depth is smaller. The second
// smallest breaks ties, and so on (Myllymaki et al. 2017).
inline std::vector<double> global_p_values(std::vector<Depths> depths,
                                           const Workers& workers) {
  workers.run(depths.size(), 64, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i) {
      std::sort(depths[i].begin(), depths[i].end());
    }
  });
  std::vector<std::size_t> order(depths.size());
  std::iota(order.begin(), order.end(), 0);
  paced_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return depths[a] < depths[b];
  });
  std::vector<double> p_values(depths.size());
  std::size_t as_extreme = order.size();
  for (std::size_t i = order.size(); i-- > 0;) {
    if (depths[order[i]] != depths[order[as_extreme - 1]]) as_extreme = i + 1;
    p_values[order[i]] =
        static_cast<double>(as_extreme) / static_cast<double>(order.size());
  }
  return p_values;
}

// Sets every curve's depth at one r, and the pointwise band there.
inline void rank_at(std::size_t at, const std::vector<Curve>& curves, int rank,
                    std::vector<Depths>& depths, Band& band) {
  std::vector<double> at_r(curves.size());
  double largest = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    at_r[i] = curves[i][at];
    largest = std::max(largest, std::abs(at_r[i]));
  }
  Ranks ranks(at_r, largest);
  for (std::size_t i = 0; i < curves.size(); ++i) {
    depths[i][at] = std::min(ranks.as_large[i], ranks.as_small[i]);
  }
  auto& values = ranks.sorted;
  values.erase(
      std::find_if(values.begin(), values.end(),
                   [](const auto& value) { return value.second == 0; }));
  band.lower[at] = values[rank - 1].first;
  band.upper[at] = values[values.size() - rank].first;
}

// The observed curve comes first. The pointwise band runs from the `rank`-th
// smallest to the `rank`-th largest simulated value. The global test orders
// curves by extreme rank length, and its band holds every curve whose p-value
// would exceed `alpha`.
inline Envelope make_envelope(const std::vector<Curve>& curves, int rank,
                              double alpha, const Workers& workers) {
  const std::size_t length = curves.front().size();
  Band pointwise{Curve(length), Curve(length)};
  std::vector<Depths> depths(curves.size(), Depths(length));
  workers.run(length, 1 + 32768 / curves.size(), [&](const Block& block) {
    for (std::size_t at = block.begin; at < block.end; ++at) {
      rank_at(at, curves, rank, depths, pointwise);
    }
  });

  const std::vector<double> p_values =
      global_p_values(std::move(depths), workers);
  Band global{Curve(length, kInfinity), Curve(length, -kInfinity)};
  for (std::size_t i = 0; i < curves.size(); ++i) {
    // The margin keeps p = 0.05 rejected when alpha is computed as 1 - 0.95.
    if (p_values[i] < 1 && p_values[i] <= alpha + 1e-12) continue;
    for (std::size_t at = 0; at < length; ++at) {
      global.lower[at] = std::min(global.lower[at], curves[i][at]);
      global.upper[at] = std::max(global.upper[at], curves[i][at]);
    }
  }
  return {std::move(pointwise), std::move(global), p_values.front()};
}

// Diggle and Chetwynd's sum of a curve's Z scores, and its one-sided p-value.
struct SumTest {
  SumTest(const std::vector<Curve>& curves, const Curve& mean,
          const Curve& se) {
    std::vector<double> sums(curves.size());
    for (std::size_t i = 0; i < sums.size(); ++i) {
      for (std::size_t at = 0; at < se.size(); ++at) {
        if (se[at] > 0) sums[i] += (curves[i][at] - mean[at]) / se[at];
      }
    }
    statistic = sums.front();
    p_value =
        Ranks(sums, 1).as_large.front() / static_cast<double>(sums.size());
  }

  double statistic;
  double p_value;
};

}  // namespace nnct
