#include "inference/table_tests.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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
      overall(model.sums, model.sizes, request.methods),
      diagonal(model.sums, model.sizes) {
  if (request.classes) classes.emplace(model.sums, model.sizes);
  if (request.cells) cells.emplace(model.sums, model.sizes, *request.cells);
}

std::vector<double> TableTests::combined_scores(const Table& counts) const {
  double largest = -1;
  double squares = 0;
  for (const double score : cells.value().scores(Score::kDeviance, counts)) {
    if (std::isnan(score)) continue;
    largest = std::max(largest, std::abs(score));
    squares += score * score;
  }
  if (largest < 0) return {kUndefined, kUndefined, kUndefined};
  return {std::abs(diagonal.z(counts)), largest, squares};
}

}  // namespace nnct
