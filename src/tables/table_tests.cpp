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
    const auto& [means, variances, diagonal_variance, shifts] =
        *model.simulated;
    diagonal = {means.trace(), diagonal_variance};
    cells_.emplace(model.sizes, means, variances, shifts);
    return;
  }
  overall_.emplace(model.sums, model.sizes, request.methods);
  if (request.classes)
    classes_.emplace(model.sums, model.sizes, *request.classes);
  if (request.cells) cells_.emplace(model.sums, model.sizes, *request.cells);
}

CellTests TableTests::dixon_cells() const {
  if (model.simulated) return cells();
  return {model.sums, model.sizes, CellMethod::kDixon};
}

std::vector<double> TableTests::class_deviances(const CellTests& cells,
                                                const Table& counts) const {
  const std::vector<double> scores = cells.scores(Score::kDeviance, counts);
  const bool by_row = request.classes == Role::kBase;
  std::vector<double> sums(counts.classes, kUndefined);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (std::isnan(scores[i])) continue;
    double& sum = sums[by_row ? i % sums.size() : i / sums.size()];
    sum = (std::isnan(sum) ? 0 : sum) + scores[i] * scores[i];
  }
  return sums;
}

std::vector<ChiSquare> TableTests::class_tests(const Table& counts) const {
  if (!model.simulated) return asked_for(classes_).test(counts);
  std::vector<ChiSquare> tests;
  for (const double sum : class_deviances(cells(), counts)) {
    tests.push_back({sum, kUndefined});
  }
  return tests;
}

std::vector<double> cell_scores(const Layers& layers, Score score) {
  std::vector<double> scores;
  for (const TestedTable& layer : layers)
    append(scores, layer.tests->cells().scores(score, layer.counts));
  return scores;
}

std::vector<double> combined_scores(const Layers& layers) {
  double diagonal = kUndefined;
  for (const TestedTable& layer : layers) {
    diagonal =
        std::fmax(diagonal, std::abs(layer.tests->diagonal.z(layer.counts)));
  }
  double largest = -1;
  double lowest = 0;
  double squares = 0;
  for (const double score : cell_scores(layers, Score::kDeviance)) {
    if (std::isnan(score)) continue;
    largest = std::max(largest, std::abs(score));
    lowest = std::min(lowest, score);
    squares += score * score;
  }
  std::vector<double> parts{diagonal, largest, squares};
  const auto& simulated = layers.back().tests->model.simulated;
  if (simulated && simulated->shifts) parts.push_back(-lowest);
  if (largest < 0) parts.assign(parts.size(), kUndefined);
  return parts;
}

}  // namespace nnct
