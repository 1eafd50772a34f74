#include "tables/cell_counts.h"

#include <algorithm>
#include <cmath>

namespace nnct {
namespace {

// The weighted median of some cells' ratios, without any one pair of them.
// Ratios up to 1 need no order, which spares most of the sort.
class Medians {
 public:
  Medians(std::vector<double> ratios, std::vector<double> weights)
      : ratios_(std::move(ratios)), weights_(std::move(weights)) {
    double below = 0;
    double heaviest = 0;
    for (std::size_t i = 0; i < ratios_.size(); ++i) {
      total_ += weights_[i];
      below += ratios_[i] <= 1 ? weights_[i] : 0;
      heaviest = std::max(heaviest, weights_[i]);
      cells_ += weights_[i] > 0;
    }
    steps_.push_back({1, below});
    if (below - heaviest > total_ / 2) return;
    for (std::size_t i = 0; i < ratios_.size(); ++i) {
      if (ratios_[i] > 1) steps_.push_back({ratios_[i], weights_[i]});
    }
    paced_sort(steps_.begin() + 1, steps_.end(),
               [](Step a, Step b) { return a.ratio < b.ratio; });
    for (std::size_t i = 1; i < steps_.size(); ++i) {
      steps_[i].weight += steps_[i - 1].weight;
      if (steps_[i].weight < total_ / 2 - heaviest) start_ = i;
    }
  }

  // No less than 1, and 1 if no other cell is left.
  double without(std::size_t one, std::size_t other) const {
    if (cells_ == (weights_[one] > 0) + (weights_[other] > 0)) return 1;
    // The margin gives an even split to the lower side, whatever the rounding.
    const double half =
        (total_ - weights_[one] - weights_[other]) / 2 * (1 - 1e-9);
    for (std::size_t i = start_; i + 1 < steps_.size(); ++i) {
      const auto [ratio, weight] = steps_[i];
      const double own = (ratios_[one] <= ratio) * weights_[one] +
                         (ratios_[other] <= ratio) * weights_[other];
      if (weight - own >= half) return ratio;
    }
    return steps_.back().ratio;
  }

 private:
  struct Step {
    double ratio;
    double weight;  // up to and including it
  };

  std::vector<double> ratios_;
  std::vector<double> weights_;
  double total_ = 0;
  int cells_ = 0;
  std::vector<Step> steps_;
  std::size_t start_ = 0;  // no median lies before it
};

}  // namespace

std::vector<double> CellCounts::lifts() const {
  const std::size_t q = observed.classes;
  std::vector<double> lifts(q * q, 1);
  if (!shifts) return lifts;
  std::vector<double> ratios(q * q);
  std::vector<double> weights(q * q);
  for (std::size_t i = 0; i < q * q; ++i) {
    if (!(variances.cells[i] > 0)) continue;
    ratios[i] = observed.cells[i] / expected.cells[i];
    weights[i] = expected.cells[i] / std::sqrt(variances.cells[i]);
  }
  const Medians medians(std::move(ratios), std::move(weights));
  for (std::size_t b = 0; b < q; ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      lifts[a + q * b] = lifts[b + q * a] =
          medians.without(a + q * b, b + q * a);
    }
  }
  return lifts;
}

// A median would hide real avoidance, which often takes in most pairs.
std::vector<double> CellCounts::common() const {
  std::vector<double> factors = lifts();
  for (std::size_t i = 0; shifts && i < factors.size(); ++i) {
    if (!(variances.cells[i] > 0)) {
      factors[i] = kUndefined;
    } else if (observed.cells[i] < expected.cells[i]) {
      factors[i] = std::min(1.0, shifts->labelled.cells[i] / expected.cells[i]);
    }
  }
  return factors;
}

std::vector<double> CellCounts::scores(Score score) const {
  if (!shifts) return cell_scores(score, observed, expected, variances);
  std::vector<double> factors = common();
  const Seam& seam = shifts->seam;
  Table counts = observed;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    const double mean = expected.cells[i];
    double& count = counts.cells[i];
    double& factor = factors[i];
    if (count < mean) factor = std::min(factor, seam.means.cells[i] / mean);
    // The factor can bring a count to its mean, but not past it.
    count = factor > 0 ? std::clamp(count / factor, std::min(count, mean),
                                    std::max(count, mean))
                       : mean;
  }
  if (score == Score::kDeviance) score = Score::kBurst;
  std::vector<double> scores = cell_scores(score, counts, expected, variances);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    // A factor below 1 has magnified the count's noise too. One above 1 means
    // that a few dense places make much of the count, which is noisier for it.
    const double noise =
        factors[i] < 1 ? std::sqrt(factors[i]) : 1 / factors[i];
    scores[i] *=
        noise *
        std::sqrt(std::min(1.0, seam.variances.cells[i] / variances.cells[i]));
  }
  return scores;
}

}  // namespace nnct
