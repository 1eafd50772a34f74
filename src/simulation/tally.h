// From simulated scores to p-values, for one family of tests.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "simulation/rank_steps.h"

namespace nnct {

// Statistics for which larger is more extreme.
using Scores = std::vector<double>;

// How the tests of a family are judged together: vignette("methods"), "Monte
// Carlo p-values".
enum class Joint {
  kNone,
  kLargest,   // each against the largest simulated score
  kStepDown,  // each against the largest of itself and the weaker ones
  kByRank,    // the same for their ranks, on one side and scores from 0
  kLeastP     // one test, of the smallest of their p-values
};

struct Plan {
  std::size_t most = 0;  // simulations
  // The run may end early, once so many simulations are as extreme that no
  // p-value can be small. With 0 it never does.
  std::size_t enough = 0;
  std::size_t first_pause = 999;  // to see; each later one is twice as far on
};

// What to simulate, by the names of the families.
using Plans = std::vector<std::pair<std::string, Plan>>;

struct PValues {
  Scores observed;
  std::vector<double> own;
  std::vector<double> joint;
  std::size_t simulations;
};

class Tally {
 public:
  // With several `sides`, the scores of all the tests come once for each. A
  // side is judged by itself, and a test gets its least p-value times the
  // sides.
  Tally(Scores observed, Joint joint, Plan plan, int sides, int threads);

  // Threads may add different simulations at once.
  void add(std::size_t number, int thread, const Scores& simulated);

  // Ends a round, after `done` simulations in all.
  void pause(std::size_t done);

  // How many simulations it wants by the end of the next round, or 0.
  std::size_t wanted() const { return wanted_; }

  // (1 + simulations as extreme) / (1 + simulations).
  PValues p_values() const;

 private:
  using Counts = std::vector<int>;

  std::size_t next_pause() const;
  Counts own_counts() const;
  Counts joint_counts() const;
  int least_p_count() const;

  Scores observed_;
  Joint joint_;
  Plan plan_;
  int sides_;
  std::size_t per_side_;            // the tests whose scores are defined
  std::vector<int> weakest_first_;  // those, side by side
  Scores thresholds_;               // in that order, as are the counts
  std::vector<Counts> own_;         // by thread
  std::vector<Counts> together_;
  std::vector<Scores> kept_;  // by test and simulation, for Joint::kLeastP
  std::optional<RankSteps> ranks_;  // for Joint::kByRank
  std::size_t done_ = 0;
  std::size_t wanted_;
};

}  // namespace nnct
