// The cells of many subjects, tested from their banks: vignette("methods"), "A
// cohort".
#pragma once

#include <cstddef>
#include <vector>

#include "tables/bank.h"
#include "tables/families.h"

namespace nnct {

// Views of the fields of each subject's Bank, one subject after another.
struct Banks {
  std::size_t subjects;
  std::size_t rows;
  std::size_t rows_in_layer;
  std::size_t tables;
  const double* means;
  const double* values;
  const double* allowances;  // what the observed counts are divided by
  const double* errors;  // by row: the sd of an error that all subjects share
  double jump;           // what one link adds to a count
  bool is_relative;      // to the median cell of the layer
  bool is_sum;  // asks about these very subjects, and not the typical one
};

// Of one cell.
struct CohortEstimate {
  double score = kUndefined;
  double usual = 1;           // the median `share` of its layer, if relative
  double share = kUndefined;  // a count over the mean of its bank, on average
  double burst = kUndefined;  // the variance of that, over itself
  double df = kUndefined;
  double total = 0;  // of the means
  double subjects = 0;
  double above = 0;
};

class Cohort {
 public:
  explicit Cohort(const Banks& banks);

  std::vector<CohortEstimate> estimates(Score score) const;
  PValues test(const CellRule& rule, Plan plan, Seed seed,
               const Workers& workers) const;

  // By subject and row.
  const std::vector<double>& weights() const { return weights_; }
  // By subject and layer: the factor that was taken out of the observed table.
  const std::vector<double>& common() const { return common_; }

 private:
  // The table of each subject. None stands for the observed ones.
  using Picks = std::vector<int>;

  struct Totals {
    double weight = 0;
    double squares = 0;  // of the weights
    double mean = 0;
    double variance = 0;
    double thinning = 0;  // the noise that factors below 1 add to the observed
    int subjects = 0;
  };

  struct Departures {
    std::vector<double> means;
    std::vector<double> usual;  // by layer
    Scores scores;
  };

  std::vector<double> common_factors(std::size_t subject,
                                     std::size_t first) const;
  void find_values(std::size_t subject, std::size_t row,
                   const std::vector<double>& common);
  bool is_tested(std::size_t row) const;
  const double* values_of(std::size_t subject, std::size_t table) const;
  Departures departures(const Picks& picks, Score score) const;
  std::vector<std::size_t> by_mean(const std::vector<double>& means,
                                   std::size_t layer) const;
  double influence(std::size_t subject, std::size_t row, double mean) const;

  Banks banks_;
  std::vector<double> values_;  // as in the banks, but 0 on average
  std::vector<double> common_;
  std::vector<double> weights_;
  std::vector<Totals> totals_;  // by row
};

}  // namespace nnct
