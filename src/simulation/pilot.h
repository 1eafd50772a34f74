// Variances from simulation, where no closed form gives them. A pilot run is
// apart from the run that gives the p-values, so those stay exact.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "inference/moments.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// As many simulations as take a moment.
inline std::size_t pilot_count(std::size_t cost) {
  return std::clamp<std::size_t>(5000000 / cost, 200, 10000);
}

// A pilot sees too few events of a rare count to measure its spread. So each
// count starts from this many events of a Poisson count, apart from the others.
// That is as many as can hide behind a pilot that sees none, at 95%.
constexpr double kPriorEvents = 3;

// Measures how some counts vary. They come in consecutive sets, within which
// their covariances are measured too.
class Pilot {
 public:
  using Counts = std::vector<double>;

  // `jumps` are what one event adds to each count.
  Pilot(Counts means, Counts jumps, std::size_t set_size = 1)
      : means_(std::move(means)),
        jumps_(std::move(jumps)),
        set_size_(set_size),
        sums_(means_.size() * (1 + set_size)) {}

  // The observed arrangement must have no say in the seed. Without a `count`,
  // it is that of pilot_count().
  void run(const Null<Counts>& null, Seed seed, const Workers& workers,
           std::size_t count = 0) {
    if (count == 0) count = pilot_count(null.cost);
    runs_ = static_cast<double>(count);
    sums_ = workers.sum(
        count, count / 16, sums_.size(),
        [&](const Block& block, std::vector<double>& sums) {
          run_simulations(
              {block.end - block.begin, seed, block.begin}, null.cost,
              workers.nested(),
              [&](std::size_t /*number*/, Stream& stream, int /*thread*/) {
                add(null.draw(stream, block.thread), sums);
              });
        });
  }

  // For counts whose means are unknown. It gives their plain moments.
  static Pilot without_means(const Null<Counts>& null, std::size_t counts,
                             Seed seed, const Workers& workers,
                             std::size_t count = 0, std::size_t set_size = 1) {
    Pilot pilot{Counts(counts), Counts(counts), set_size};
    pilot.run(null, seed, workers, count);
    for (std::size_t i = 0; i < counts; ++i)
      pilot.means_[i] = pilot.sums_[i * (1 + set_size)] / pilot.runs_;
    for (std::size_t i = 0; i < counts; ++i) {
      double* sums = &pilot.sums_[i * (1 + set_size)];
      for (std::size_t j = 0; j < set_size; ++j) {
        const std::size_t other = i - i % set_size + j;
        const double centred = sums[1 + j] - sums[0] * pilot.means_[other];
        sums[1 + j] =
            other == i ? above_rounding(centred, sums[1 + j]) : centred;
      }
    }
    return pilot;
  }

  const Counts& means() const { return means_; }
  double runs() const { return runs_; }

  // For a caller that has to draw by itself.
  void add(const Counts& counts) {
    add(counts, sums_);
    ++runs_;
  }

  // Of two counts of one set. Exactly 0 for a count that cannot vary.
  double covariance(std::size_t i, std::size_t j) const {
    const double prior = i == j ? kPriorEvents * jumps_[i] * jumps_[i] : 0;
    return scale(i) * scale(j) * (products(i, j) + prior);
  }

 private:
  void add(const Counts& counts, std::vector<double>& sums) const {
    auto next = sums.begin();
    for (std::size_t first = 0; first < means_.size(); first += set_size_) {
      for (std::size_t i = first; i < first + set_size_; ++i) {
        *next++ += counts[i];
        for (std::size_t j = first; j < first + set_size_; ++j) {
          *next++ += (counts[i] - means_[i]) * (counts[j] - means_[j]);
        }
      }
    }
  }

  double products(std::size_t i, std::size_t j) const {
    return sums_[i * (1 + set_size_) + 1 + j % set_size_];
  }

  // The variance over the mean is what the pilot measures well, even for a rare
  // count. So its sums are scaled to the known mean, not to the number of runs.
  double scale(std::size_t i) const {
    // A count that can vary differs from its mean, even if it is always 0 here.
    if (std::sqrt(products(i, i) / runs_) <= 1e-9 * means_[i]) return 0;
    const double total = sums_[i * (1 + set_size_)];
    return std::sqrt(means_[i] / (total + kPriorEvents * jumps_[i]));
  }

  Counts means_;
  Counts jumps_;
  std::size_t set_size_;
  double runs_ = 0;
  // For each count its total, and then the products of its deviation with
  // those of its set.
  std::vector<double> sums_;
};

}  // namespace nnct
