// Which way a table departs from random labelling, as its cells tell it.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "inference/shapes.h"
#include "tables/table_tests.h"

namespace nnct {

// Throughout, a positive value means segregation and a negative association.
struct Leaning {
  std::vector<double> classes;  // the score of each, or 0 if none stands out
  int diagonal = 0;             // the side of its sum, if that stands out
  int direction = 0;            // of the table as a whole
  bool is_both = false;         // does something stand out on each side?
};

inline int side_of(double score) { return (score > 0) - (score < 0); }

// Its two-sided p-value, by Bonferroni's bound among so many `tests`.
inline double adjusted_p(double score, double tests) {
  return tests * 2 * normal_tail(std::abs(score));
}

// A class goes by its strongest cell, or by its own if that stands out as high:
// its keeping to itself then moves the others. Within a radius a class may have
// few neighbours of every kind, so a low cell counts only if the rest of its
// row is high.
inline std::vector<double> class_leanings(const Table& counts,
                                          const Table& means,
                                          const std::vector<double>& scores,
                                          double tests) {
  const std::vector<double> totals = counts.row_sums();
  const std::vector<double> mean_totals = means.row_sums();
  std::vector<double> strongest(totals.size());
  std::vector<double> own(totals.size());
  for (int b = 0; b < counts.classes; ++b) {
    for (int a = 0; a < counts.classes; ++a) {
      const double score = scores[a + b * totals.size()];
      const bool is_rest_high =
          totals[a] - counts(a, b) > mean_totals[a] - means(a, b);
      if (!(score > 0 || (score < 0 && is_rest_high))) continue;
      if (a == b) own[a] = score;
      if (std::abs(score) > std::abs(strongest[a]))
        strongest[a] = a == b ? score : -score;
    }
  }
  for (std::size_t a = 0; a < own.size(); ++a) {
    if (own[a] > 0 && adjusted_p(own[a], tests) <= 0.05) strongest[a] = own[a];
  }
  return strongest;
}

// `net` is the side that the share of same-class neighbours leans to. The noise
// of the common classes rules it, so it decides only where no cell speaks.
inline Leaning leaning_of(const TestedTable& table, int net) {
  const CellTests cells = table.tests->dixon_cells();
  const Table& counts = table.counts;
  const std::vector<double> scores = cells.scores(Score::kDeviance, counts);
  const std::size_t q = counts.classes;
  double tests = 0;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    const bool is_mirror = table.tests->has_mutual_cells() && i % q > i / q;
    tests += !std::isnan(scores[i]) && !is_mirror;
  }
  const double z = table.tests->diagonal.z(counts);

  Leaning leaning{
      class_leanings(counts, cells.expected(counts), scores, tests)};
  bool segregates = false;
  bool associates = false;
  bool is_opposed = false;
  for (double& score : leaning.classes) {
    const double p = adjusted_p(score, tests);
    // On a sparse table the bound is loose, and a step-down may mark this cell.
    is_opposed |= p <= 0.5 && side_of(score) == -net;
    if (!(p <= 0.05)) score = 0;
    segregates |= score > 0;
    associates |= score < 0;
  }
  if (adjusted_p(z, tests) <= 0.05 && side_of(z) == net) {
    leaning.direction = leaning.diagonal = net;
  } else if (segregates || associates) {
    leaning.direction = segregates - associates;
  } else if (!is_opposed || adjusted_p(z, 1) <= 0.05) {
    leaning.direction = net;
  }
  leaning.is_both = (segregates || leaning.diagonal > 0) &&
                    (associates || leaning.diagonal < 0);
  return leaning;
}

}  // namespace nnct
