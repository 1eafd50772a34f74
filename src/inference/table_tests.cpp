#include "inference/table_tests.h"

#include <cmath>
#include <numeric>

#include "geometry/points.h"

namespace nnct {
namespace {

// Q / n and R / n in a planar Poisson pattern, rounded as in Ceyhan (2008).
constexpr double kPoissonQ = 0.63;
constexpr double kPoissonR = 0.62;

}  // namespace

NullModel Conventions::apply(NullModel model, const Table& counts) const {
  if (as_published) {
    model.sizes = counts.row_sums();
    model.sums = published_sums(
        std::accumulate(model.sizes.begin(), model.sizes.end(), 0.0),
        model.sums.Q, model.sums.R);
  }
  if (qr_adjust) {
    const double n = model.sums.n;
    model.sums = published_sums(n, kPoissonQ * n, kPoissonR * n);
  }
  return model;
}

TableTests::TableTests(const NullModel& exact, const Table& counts,
                       const TableRequest& request)
    : request(request),
      model(request.conventions.apply(exact, counts)),
      overall(model.sums, model.sizes, request.methods) {
  if (request.classes) classes.emplace(model.sums, model.sizes);
  if (request.cells) cells.emplace(model.sums, model.sizes, *request.cells);
}

std::vector<double> TableTests::scores(const Table& counts,
                                       bool simulated) const {
  std::vector<double> scores;
  for (const ChiSquare& test : overall.test(counts)) {
    scores.push_back(test.statistic);
  }
  if (classes) {
    for (const ChiSquare& test : classes->test(counts)) {
      scores.push_back(test.statistic);
    }
  }
  if (cells) {
    std::vector<double> extremes = cells->z(counts).cells;
    double most = -kInfinity;
    for (double& z : extremes) {
      z = extremeness(z, request.alternative);
      if (z > most) most = z;
    }
    scores.insert(scores.end(), extremes.begin(), extremes.end());
    if (request.cell_maximum) {
      if (simulated) extremes.assign(extremes.size(), most);
      scores.insert(scores.end(), extremes.begin(), extremes.end());
    }
  }
  return scores;
}

}  // namespace nnct
