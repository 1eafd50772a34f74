// A subject's observed table, and some more from the null, added up over its
// samples: vignette("methods"), "A cohort".
#pragma once

#include <cstddef>
#include <vector>

#include "simulation/monte_carlo.h"
#include "tables/contact.h"
#include "tables/shift_null.h"

namespace nnct {

inline double ratio_or_zero(double above, double below) {
  return below > 0 ? above / below : 0;
}

// The cells that are wanted of each layer, as classes among all of a study's.
struct WantedCells {
  int classes;
  std::vector<int> bases;
  std::vector<int> neighbors;

  std::size_t size() const { return bases.size(); }
};

// Tables with what their means are in proportion to, if that can vary.
using BankDraw = ShiftedTables::Draw;

// One sample of a subject.
struct BankSample {
  std::vector<int> places;  // of its classes among all
  std::vector<CellCounts> layers;
  BankDraw own;
  Tables bases{};     // for contact: the points that each count is of
  Tables labelled{};  // the means if all labels were shuffled freely
  Null<BankDraw> null{1, nullptr};  // needed only for draws
  bool is_shifted = false;          // then the draws give the expected counts
  // Shifts that cut the clumps twice, and how many `cuts` the second stands
  // for. They are needed only for the k nearest.
  Null<BankDraw> recut{1, nullptr};
  double cuts = 1;
};

// The sample of these `cells`, which must outlive it. Each count is drawn by
// itself, since each holds another class in place.
BankSample contact_sample(const std::vector<Contact>& cells,
                          std::vector<int> places);

// All vectors run through the wanted cells, layer by layer.
class Bank {
 public:
  Bank(const WantedCells& cells, std::size_t layers, std::size_t draws);

  void add(const BankSample& sample, Seed seed, const Workers& workers);

  // After the last sample, sets `means` and turns the counts into `values`.
  void finish();

  std::vector<double> observed;
  std::vector<double> expected;
  std::vector<double> variances;
  std::vector<double> bases;
  // The means if all labels were shuffled freely, and if shifts cut no clump.
  std::vector<double> labelled;
  std::vector<double> uncut;

  // Neither knows which table is the observed one. A value is a count over its
  // mean, and they come table by table, from the observed one.
  std::vector<double> means;
  std::vector<double> values;

 private:
  const WantedCells& cells_;
  std::size_t tables_;
  std::vector<double> fitted_;  // the means, by table
};

}  // namespace nnct
