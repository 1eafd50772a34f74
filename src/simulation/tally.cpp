#include "simulation/tally.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <utility>

#include "geometry/points.h"
#include "inference/moments.h"
#include "simulation/ties.h"

namespace nnct {
namespace {

std::vector<int> add_up(const std::vector<std::vector<int>>& parts) {
  std::vector<int> total;
  for (const auto& part : parts) add_to(total, part);
  return total;
}

}  // namespace

Tally::Tally(Scores observed, Joint joint, Plan plan, int sides, int threads)
    : observed_(std::move(observed)),
      joint_(joint),
      plan_(plan),
      sides_(sides) {
  for (int i = 0; i < static_cast<int>(observed_.size()); ++i) {
    if (!std::isnan(observed_[i])) weakest_first_.push_back(i);
  }
  per_side_ = weakest_first_.size() / sides;
  for (int side = 0; side < sides && joint == Joint::kStepDown; ++side) {
    int* first = weakest_first_.data() + side * per_side_;
    std::sort(first, first + per_side_, [this](int i, int j) {
      return std::pair(observed_[i], i) < std::pair(observed_[j], j);
    });
  }
  for (const int i : weakest_first_) {
    thresholds_.push_back(least_tied(observed_[i], 1));
  }
  own_.assign(threads, Counts(thresholds_.size()));
  together_ = own_;
  if (joint == Joint::kLeastP) {
    kept_.assign(thresholds_.size(), Scores(plan.most));
  }
  if (joint == Joint::kByRank)
    ranks_.emplace(observed_, weakest_first_, plan.most, threads);
  wanted_ = next_pause();
}

void Tally::add(std::size_t number, int thread, const Scores& simulated) {
  if (ranks_) ranks_->add(number, thread, simulated);
  int* own = own_[thread].data();
  int* together = together_[thread].data();
  for (std::size_t first = 0; first < thresholds_.size(); first += per_side_) {
    const std::size_t last = first + per_side_;
    double largest = -kInfinity;
    for (std::size_t i = first; i < last; ++i) {
      const double score = simulated[weakest_first_[i]];
      own[i] += score >= thresholds_[i];
      largest = std::max(largest, score);
      if (joint_ == Joint::kStepDown) together[i] += largest >= thresholds_[i];
    }
    for (std::size_t i = first; i < last && joint_ == Joint::kLargest; ++i) {
      together[i] += largest >= thresholds_[i];
    }
  }
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    const double score = simulated[weakest_first_[i]];
    kept_[i][number] = std::isnan(score) ? -kInfinity : score;
  }
}

// Pauses come at fixed counts, so that threads have no say in where a run ends.
std::size_t Tally::next_pause() const {
  if (plan_.enough == 0) return plan_.most;
  std::size_t pause = plan_.first_pause;
  while (pause <= done_) pause = 2 * pause + 1;
  return std::min(pause, plan_.most);
}

void Tally::pause(std::size_t done) {
  done_ = done;
  if (done < wanted_) return;
  wanted_ = 0;
  if (done == plan_.most) return;
  const Counts counts = joint_ == Joint::kNone ? own_counts() : joint_counts();
  const auto is_open = [this](std::size_t count) {
    return count * sides_ < plan_.enough;
  };
  if (std::any_of(counts.begin(), counts.end(), is_open)) {
    wanted_ = next_pause();
  }
}

Tally::Counts Tally::own_counts() const { return add_up(own_); }

Tally::Counts Tally::joint_counts() const {
  if (ranks_) return ranks_->counts();
  if (joint_ == Joint::kLeastP) {
    return kept_.empty() ? Counts{} : Counts{least_p_count()};
  }
  // No test may come out stronger than one with a larger score.
  Counts counts = add_up(together_);
  for (std::size_t i = counts.size(); i > 1 && joint_ == Joint::kStepDown;
       --i) {
    if ((i - 1) % per_side_ == 0) continue;
    counts[i - 2] = std::max(counts[i - 2], counts[i - 1]);
  }
  return counts;
}

// The observed scores are ranked as one more simulation, which keeps it exact.
int Tally::least_p_count() const {
  std::vector<int> best(done_ + 1, INT_MAX);
  for (std::size_t test = 0; test < kept_.size(); ++test) {
    Scores scores = kept_[test];
    scores.resize(done_);
    scores.push_back(observed_[weakest_first_[test]]);
    const Ranks ranks(scores, 1);
    for (std::size_t i = 0; i < best.size(); ++i) {
      best[i] = std::min(best[i], ranks.as_large[i]);
    }
  }
  return static_cast<int>(
      std::count_if(best.begin(), best.end() - 1,
                    [&](int rank) { return rank <= best.back(); }));
}

PValues Tally::p_values() const {
  const auto p_value = [this](int count) {
    return std::min(1.0,
                    sides_ * (1.0 + count) / static_cast<double>(1 + done_));
  };
  const auto by_test = [&](const Counts& counts) {
    std::vector<double> values(observed_.size() / sides_, kUndefined);
    for (std::size_t i = 0; i < counts.size(); ++i) {
      double& value = values[weakest_first_[i] % values.size()];
      value = std::fmin(value, p_value(counts[i]));
    }
    return values;
  };
  PValues result{observed_, by_test(own_counts()), {}, done_};
  if (joint_ == Joint::kLeastP) {
    result.joint = {kept_.empty() ? kUndefined : p_value(least_p_count())};
  } else if (joint_ != Joint::kNone) {
    result.joint = by_test(joint_counts());
  }
  return result;
}

}  // namespace nnct
