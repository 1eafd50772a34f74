// Whether a cell's quotient differs among groups of subjects:
// vignette("methods"), "Comparing groups".
#ifndef NNCT_INFERENCE_GROUP_TESTS_H
#define NNCT_INFERENCE_GROUP_TESTS_H

#include <Eigen/Core>
#include <vector>

namespace nnct {

// A unit is what one subject has in one group.
struct Units {
  std::vector<int> group;  // of each unit
  int groups;
  // In a paired design, each subject's units follow each other, in the order of
  // the groups.
  bool is_paired;
  // Cells by units. A unit has no say in a cell where its variance is 0.
  Eigen::ArrayXXd quotients;
  Eigen::ArrayXXd variances;  // of the quotients, under random labelling
};

struct GroupEstimate {
  int units = 0;
  double weight = 0;
  double quotient = 0;
  double noise = 0;  // the variance of the quotient from labelling alone
  double se = 0;
};

// A chi-square of the differences against labelling noise alone.
struct NoiseTest {
  double statistic;
  int df;
};

class GroupTests {
 public:
  explicit GroupTests(Units units);

  const Units& units() const { return units_; }
  const Eigen::ArrayXXd& weights() const { return weights_; }

  // For each cell, the weighted sum of squares between these groups.
  std::vector<double> between(const std::vector<int>& group) const;

  std::vector<GroupEstimate> estimates(Eigen::Index cell) const;

 private:
  void weigh_subjects(Eigen::Index cell);
  void weigh_pairs(Eigen::Index cell);

  Units units_;
  Eigen::ArrayXXd weights_;
  Eigen::ArrayXXd terms_;  // weights above weighted deviations, by unit
  Eigen::ArrayXd totals_;
  int largest_group_ = 0;
};

NoiseTest test_against_noise(const std::vector<GroupEstimate>& estimates);

}  // namespace nnct

#endif
