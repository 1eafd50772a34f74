#include "tables/table_tests.h"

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
      diagonal(model.sums, model.sizes) {
  if (model.simulated) {
    const auto& [means, variances, diagonal_variance] = *model.simulated;
    diagonal = {means.trace(), diagonal_variance};
    cells_.emplace(means, variances);
    return;
  }
  overall_.emplace(model.sums, model.sizes, request.methods);
  if (request.classes)
    classes_.emplace(model.sums, model.sizes, *request.classes);
  if (request.cells) cells_.emplace(model.sums, model.sizes, *request.cells);
}

std::vector<ChiSquare> TableTests::class_tests(const Table& counts) const {
  if (!model.simulated) return asked_for(classes_).test(counts);
  const std::vector<double> scores = cells().scores(Score::kDeviance, counts);
  std::vector<ChiSquare> tests(counts.classes, {kUndefined, kUndefined});
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (std::isnan(scores[i])) continue;
    const bool by_row = request.classes == Role::kBase;
    double& sum = tests[by_row ? i % tests.size() : i / tests.size()].statistic;
    sum = (std::isnan(sum) ? 0 : sum) + scores[i] * scores[i];
  }
  return tests;
}

std::vector<double> TableTests::combined_scores(const Table& counts) const {
  double largest = -1;
  double squares = 0;
  for (const double score : cells().scores(Score::kDeviance, counts)) {
    if (std::isnan(score)) continue;
    largest = std::max(largest, std::abs(score));
    squares += score * score;
  }
  if (largest < 0) return {kUndefined, kUndefined, kUndefined};
  return {std::abs(diagonal.z(counts)), largest, squares};
}

}  // namespace nnct
