#include "tables/cohort.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace nnct {
namespace {

// The variance between subjects that the weights assume. It keeps a subject
// with many points from outweighing the others.
constexpr double kBetweenSubjects = 0.1;
constexpr int kLeastSubjects = 3;

double median_of(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto upper =
      values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), upper, values.end());
  if (values.size() % 2 == 1) return *upper;
  return (*upper + *std::max_element(values.begin(), upper)) / 2;
}

}  // namespace

Cohort::Cohort(const Banks& banks)
    : banks_(banks),
      values_(banks.values,
              banks.values + banks.subjects * banks.tables * banks.rows),
      weights_(banks.subjects * banks.rows),
      totals_(banks.rows) {
  Pace pace;
  for (std::size_t subject = 0; subject < banks.subjects; ++subject) {
    std::vector<double> common;
    for (std::size_t row = 0; row < banks.rows; ++row, pace(banks.tables)) {
      if (row % banks.rows_in_layer == 0) {
        common = common_factors(subject, row);
        const double drawn =
            std::accumulate(common.begin() + 1, common.end(), 0.0);
        common_.push_back(ratio_or_zero(
            common[0] * static_cast<double>(banks.tables - 1), drawn));
      }
      find_values(subject, row, common);
    }
  }
}

// Of each table, in the layer that starts at the row `first`.
std::vector<double> Cohort::common_factors(std::size_t subject,
                                           std::size_t first) const {
  std::vector<double> common(banks_.tables, 1);
  if (!banks_.is_relative) return common;
  Pace pace;
  for (std::size_t table = 0; table < common.size(); ++table) {
    double above = 0;
    double below = 0;
    for (std::size_t row = first; row < first + banks_.rows_in_layer; ++row) {
      const std::size_t at = subject * banks_.rows + row;
      // No link counts for more than one.
      const double weight =
          std::min(banks_.means[at], std::sqrt(banks_.means[at]));
      above += weight * ratio_or_zero(values_of(subject, table)[row],
                                      table == 0 ? banks_.allowances[at] : 1);
      below += weight;
    }
    common[table] = ratio_or_zero(above, below);
    pace(banks_.rows_in_layer);
  }
  return common;
}

// The factors scale the means, and not the counts. A rare count that was scaled
// up would be noisier in its own table, and lose weight just where it is high.
void Cohort::find_values(std::size_t subject, std::size_t row,
                         const std::vector<double>& common) {
  const std::size_t rows = banks_.rows;
  const std::size_t at = subject * rows + row;
  double* values = &values_[subject * banks_.tables * rows + row];
  const auto factor_of = [&](std::size_t table) {
    return common[table] * (table == 0 ? banks_.allowances[at] : 1);
  };
  double total = 0;
  double factors = 0;
  for (std::size_t table = 0; table < banks_.tables; ++table) {
    total += values[table * rows];
    factors += factor_of(table);
  }
  double variance = 0;
  for (std::size_t table = 0; table < banks_.tables; ++table) {
    const double mean = ratio_or_zero(total, factors) * factor_of(table);
    double& value = values[table * rows];
    value = mean > 0 ? value / mean - 1 : 0;
    variance += std::pow(value * factor_of(table), 2);
  }
  if (variance < 1e-18) return;
  variance /= static_cast<double>(banks_.tables - 1);
  const double mean = banks_.means[at] / banks_.jump;
  const double weight = weights_[at] =
      banks_.is_sum ? mean
                    : 1 / (std::max(variance, 1 / mean) + kBetweenSubjects);
  Totals& totals = totals_[row];
  totals.weight += weight;
  totals.squares += weight * weight;
  totals.mean += mean;
  totals.variance += mean * mean * variance;
  if (factor_of(0) > 0)
    totals.thinning +=
        weight * weight * std::max(0.0, 1 / factor_of(0) - 1) / mean;
  ++totals.subjects;
}

bool Cohort::is_tested(std::size_t row) const {
  return totals_[row].subjects >= (banks_.is_sum ? 1 : kLeastSubjects);
}

const double* Cohort::values_of(std::size_t subject, std::size_t table) const {
  return &values_[(subject * banks_.tables + table) * banks_.rows];
}

Cohort::Departures Cohort::departures(const Picks& picks, Score score) const {
  const std::size_t rows = banks_.rows;
  struct Sums {
    double terms;
    double weighted;
    double squares;
  };
  std::vector<Sums> sums(rows);
  Pace pace;
  for (std::size_t subject = 0; subject < banks_.subjects; ++subject) {
    const double* values =
        values_of(subject, picks.empty() ? 0 : picks[subject]);
    const double* weights = &weights_[subject * rows];
    for (std::size_t row = 0; row < rows; ++row) {
      const double term = weights[row] * values[row];
      sums[row].terms += term;
      sums[row].weighted += weights[row] * term;
      sums[row].squares += term * term;
    }
    pace(rows);
  }
  Departures found{std::vector<double>(rows), {}, Scores(rows, kUndefined)};
  std::vector<double> tested;
  for (std::size_t row = 0; row < rows; ++row) {
    found.means[row] = sums[row].terms / totals_[row].weight;
    if (banks_.is_relative && is_tested(row))
      tested.push_back(found.means[row]);
    if ((row + 1) % banks_.rows_in_layer == 0)
      found.usual.push_back(median_of(std::exchange(tested, {})));
  }
  for (std::size_t row = 0; row < rows; ++row) {
    if (!is_tested(row)) continue;
    const Totals& totals = totals_[row];
    const double mean = found.means[row];
    const double usual = found.usual[row / banks_.rows_in_layer];
    const double error = picks.empty() ? banks_.errors[row] : 0;
    if (banks_.is_sum) {
      const double share = usual > -1 ? (1 + mean) / (1 + usual) : 1;
      found.scores[row] =
          score_of(score, totals.mean * std::max(0.0, share), totals.mean,
                   totals.variance + std::pow(error * totals.mean, 2));
      continue;
    }
    const double spread = sums[row].squares - 2 * mean * sums[row].weighted +
                          mean * mean * totals.squares;
    const double variance =
        spread / (totals.weight * totals.weight - totals.squares);
    // Subjects that all have no link agree exactly, however rare the pair.
    const double least = std::max(
        2 / totals.mean,
        picks.empty() ? std::sqrt(totals.thinning) / totals.weight : 0);
    found.scores[row] =
        (mean - usual) /
        std::sqrt(std::max(variance, least * least) + error * error);
  }
  return found;
}

PValues Cohort::test(const CellRule& rule, Plan plan, Seed seed,
                     const Workers& workers) const {
  const Null<Picks> null{
      weights_.size(), [this](Stream& stream, int /*thread*/) {
        Picks picks(banks_.subjects);
        for (int& pick : picks) {
          pick = static_cast<int>(
              stream.below(static_cast<std::uint32_t>(banks_.tables)));
        }
        return picks;
      }};
  const auto score = [&](const Picks& picks) {
    return rule.judged(departures(picks, rule.score).scores);
  };
  return monte_carlo<Picks>({}, null, {{plan, rule.joint, score, rule.sides}},
                            seed, workers)
      .front();
}

// The tested rows of a layer, from the lowest mean.
std::vector<std::size_t> Cohort::by_mean(const std::vector<double>& means,
                                         std::size_t layer) const {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < banks_.rows_in_layer; ++i) {
    const std::size_t row = layer * banks_.rows_in_layer + i;
    if (is_tested(row)) rows.push_back(row);
  }
  paced_sort(rows.begin(), rows.end(),
             [&](std::size_t a, std::size_t b) { return means[a] < means[b]; });
  return rows;
}

// How far the row's mean moves when the subject is left out.
double Cohort::influence(std::size_t subject, std::size_t row,
                         double mean) const {
  const double weight = weights_[subject * banks_.rows + row];
  return weight * (values_of(subject, 0)[row] - mean) /
         (totals_[row].weight - weight);
}

std::vector<CohortEstimate> Cohort::estimates(Score score) const {
  const auto [means, usual, scores] = departures({}, score);
  std::vector<CohortEstimate> all(banks_.rows);
  for (std::size_t layer = 0; layer < usual.size(); ++layer) {
    // The middle half of the pairs stands for their median in the jackknife.
    const std::vector<std::size_t> rows =
        banks_.is_relative ? by_mean(means, layer) : std::vector<std::size_t>();
    std::vector<bool> is_middle(banks_.rows);
    std::vector<double> middle(banks_.subjects);
    double count = 0;
    for (std::size_t i = rows.size() / 4; i < rows.size() - rows.size() / 4;
         ++i, ++count, checkpoint()) {
      is_middle[rows[i]] = true;
      for (std::size_t subject = 0; subject < banks_.subjects; ++subject)
        middle[subject] += influence(subject, rows[i], means[rows[i]]);
    }
    Pace pace;
    for (std::size_t i = 0; i < banks_.rows_in_layer; ++i) {
      const std::size_t row = layer * banks_.rows_in_layer + i;
      const Totals& totals = totals_[row];
      const double share = std::max(0.0, 1 + means[row]);
      const double others = count - is_middle[row];
      CohortEstimate& own = all[row] = {scores[row], 1 + usual[layer]};
      double squares = 0;
      for (std::size_t subject = 0; subject < banks_.subjects; ++subject) {
        own.above += weights_[subject * banks_.rows + row] > 0 &&
                     values_of(subject, 0)[row] > usual[layer] + 1e-12;
        double moved = influence(subject, row, means[row]);
        if (others > 0) {
          moved -= share / own.usual *
                   (middle[subject] - is_middle[row] * moved) / others;
        }
        squares += moved * moved;
      }
      pace(banks_.subjects);
      own.subjects = totals.subjects;
      own.total = totals.mean;
      if (totals.subjects > 0) own.share = share;
      if (!is_tested(row)) continue;
      // A median of few pairs varies more than their mean.
      const double variance =
          squares * (1 - 1 / own.subjects) * (1 + (count > 0 ? 1 / count : 0)) +
          std::pow(banks_.errors[row] * share, 2);
      const double least = 1 / totals.mean;
      own.burst =
          share > 1e-9 ? std::max(variance, least * least) / share : least;
      own.df =
          std::max(1.0, totals.weight * totals.weight / totals.squares - 1);
    }
  }
  return all;
}

}  // namespace nnct
